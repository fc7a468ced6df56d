/* Drugs (tag 10) and history (tags 32 and 35) as lines of text. A code reads as its English name,
 * in every language, so that a list is written back as the codes that it came from. */
#pragma once

#include "formats/scp/tags.h"

/* Both give NULL for an empty list. */
char *iso_scp_drugs_read(const GArray *tags, guint8 charset);
char *iso_scp_history_read(const GArray *tags, guint8 charset);

/* Whether a line of either list stands for a code alone, with no text that somebody typed. */
gboolean iso_scp_line_is_code(const char *line);

/* `lines` may be NULL. */
void iso_scp_drugs_write(GArray *tags, guint8 charset, const char *lines);
void iso_scp_history_write(GArray *tags, guint8 charset, const char *lines);
