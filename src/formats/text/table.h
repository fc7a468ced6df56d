/* A text file as columns of numbers, with what its first lines say about them. */
#pragma once

#include "formats/format.h"
#include "formats/text/layout.h"

#define ISO_TEXT_FORMAT_ID "text"
/* A day of two leads at 360 Hz with their times takes four fifths of this. */
#define ISO_TEXT_MAX_BYTES ((gint64)1 << 30)
#define ISO_TEXT_MAX_CELLS (1 << 27)

typedef struct {
    char *name; /* NULL if the file gives none, as the unit */
    char *unit;
    IsoCellKind kind;
    /* A double for each row, NaN where missing: a clock's seconds from the midnight before its
     * first row, or the character of a text that has only one. */
    GArray *values;
    int decimals;
    guint32 first_day; /* see IsoCell */
    char *first_clock; /* as it is written; NULL in other columns */
} IsoColumn;

typedef struct {
    GArray *columns; /* IsoColumn */
    guint rows;
    double rate_hz;      /* as the first lines state it; else 0 */
    char *unclear_rate;  /* what they give for a rate and could not be read as one; else NULL */
    gboolean skips_rows; /* rows of separators alone stood between those with values */
    gboolean is_latin1;  /* the lines above the values are not UTF-8 */
    char *unit;          /* the same for all columns; else NULL */
} IsoTable;

/* Also gives the record what the first lines say of the patient, and warnings. */
IsoTable *iso_table_read(GBytes *text, IsoRecord *record, const IsoJob *job, GError **error);
void iso_table_free(IsoTable *table);

static inline IsoColumn *iso_table_column(const IsoTable *table, guint index)
{
    return &g_array_index(table->columns, IsoColumn, index);
}

static inline double *iso_column_values(const IsoColumn *column)
{
    return (double *)(void *)column->values->data;
}

/* Whether the name has one of the words, which are lower case with blanks between them. */
gboolean iso_name_has_word(const char *name, const char *words);
/* Of the numbers that are not NaN; NaN if there are none. */
double iso_median_of(const double *values, gsize count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoTable, iso_table_free)
