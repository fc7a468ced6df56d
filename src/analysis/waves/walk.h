/* The waves of a whole record, a few seconds at a time, in memory that does not grow with it. */
#pragma once

#include "analysis/beats/detect.h"
#include "analysis/waves/wave.h"

/* `waves` holds the next stretch's IsoWaves, by channel and then time. */
typedef void (*IsoWavesFunc)(const GArray *waves, gpointer data);

/* Calls `take` on the calling thread, in time order. */
gboolean iso_waves_walk(const IsoRecord *record, const IsoRhythm *rhythm, IsoWavesFunc take,
                        gpointer data, const IsoJob *job, GError **error);
