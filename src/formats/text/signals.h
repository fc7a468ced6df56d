/* A table's columns as channels. */
#pragma once

#include "formats/text/table.h"

/* Frees the values of each column that it has taken. */
gboolean iso_signals_read(IsoTable *table, const IsoReadOptions *options, IsoRecord *record,
                          GError **error);
/* Stores the start of the recording, if the column's first row gives a time of day. */
void iso_signals_store_start(const IsoColumn *column, IsoRecord *record);
