/* The output of `measure --json`. */
#pragma once

#include "analysis/waves/measure.h"

char *iso_strip_to_json(const IsoRecord *record, const IsoStrip *strip);
