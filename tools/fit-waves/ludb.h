/* Records of the Lobachevsky University Database with their cardiologists' marks. */
#pragma once

#include "analysis/waves/wave.h"
#include "record/record.h"

typedef struct {
    IsoRecord *record;
    GArray *waves[ISO_LEAD_COUNT];      /* IsoWave, of each channel in time order */
    GArray *incomplete[ISO_LEAD_COUNT]; /* IsoSpan around each wave that lacks a bound */
} LudbRecord;

/* The records of a part: "training", "held-out", or the two halves of the training part on which
 * settings are chosen, "trial" and "validation". */
GPtrArray *ludb_load(const char *folder, const char *part, GError **error);
