/* One Huffman table, fitted to counts so that the data and the table together are smallest. */
#pragma once

#include <glib.h>

/* Values up to this size may get a code of their own; the others follow an escape code. */
#define ISO_SCP_LITERAL_LIMIT 127
#define ISO_SCP_LITERAL_COUNT (2 * ISO_SCP_LITERAL_LIMIT + 1)
#define ISO_SCP_MAX_WIDTH 16
#define ISO_SCP_MAX_FITTED_TABLES 6

/* The symbols of a table: a literal for each small value, an escape for each width in bits, and a
 * switch to each table. */
enum {
    ISO_SCP_FIRST_ESCAPE = ISO_SCP_LITERAL_COUNT - 1, /* plus the width */
    ISO_SCP_FIRST_SWITCH = ISO_SCP_FIRST_ESCAPE + ISO_SCP_MAX_WIDTH + 1,
    ISO_SCP_SYMBOL_COUNT = ISO_SCP_FIRST_SWITCH + ISO_SCP_MAX_FITTED_TABLES,
};

typedef struct {
    guint counts[ISO_SCP_SYMBOL_COUNT];   /* of each value's own symbol, and of the switches */
    guint8 lengths[ISO_SCP_SYMBOL_COUNT]; /* of each code; 0 if the table lacks it */
    guint8 costs[ISO_SCP_SYMBOL_COUNT];   /* the bits that a symbol takes, by whichever code */
} IsoScpCodeTable;

/* The literal of a small value, else the narrowest escape. The value fits 16 bits. */
guint iso_scp_symbol_of(gint32 value);

/* Fills lengths and costs from the counts, and gives the bits of the data and the table. */
guint64 iso_scp_code_table_fit(IsoScpCodeTable *table);
/* Appends it as section 2 holds it, the shortest codes first. */
void iso_scp_code_table_write(const IsoScpCodeTable *table, GByteArray *out);
