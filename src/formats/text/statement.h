/* Lines above a table that give a key and its value, as "Sample rate: 500 Hz" or "Name,Sample". */
#pragma once

#include "formats/text/table.h"

/* Whether the key announces the sampling rate. */
gboolean iso_statement_is_rate_key(const char *key);

/* Gives the table its rate, unit or lead, or the record a field. FALSE if the line gave none. */
gboolean iso_statement_read(IsoSlice line, IsoTable *table, IsoRecord *record);
