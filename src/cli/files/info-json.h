/* What `info --json` prints. */
#pragma once

#include "record/record.h"

char *iso_info_to_json(const IsoRecord *record);
