/* The lines above a table: names, units, the sampling rate and the patient. */
#pragma once

#include "formats/text/table.h"

void iso_heading_read(const IsoLayout *layout, IsoTable *table, IsoRecord *record);
