/* Lists of RR intervals, which become a record of beats alone. */
#pragma once

#include "formats/text/table.h"

/* The column of intervals, or -1 if the table holds signals. `path` is the file's. */
int iso_intervals_find(const IsoTable *table, const char *path, const IsoReadOptions *options,
                       IsoRecord *record);
gboolean iso_intervals_read(const IsoTable *table, guint index, const IsoReadOptions *options,
                            IsoRecord *record, GError **error);
