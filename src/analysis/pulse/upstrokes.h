/* Every rise of a pulse wave that could be a beat, judged by multiscale peak detection. */
#pragma once

#include "analysis/pulse/train.h"
#include "analysis/pulse/wave.h"

typedef struct {
    IsoPulse pulse;
    int steepest;      /* the index in the wave */
    gboolean dominant; /* its peak stands out at all scales up to nearly the best one */
} IsoUpstroke;

/* IsoUpstrokes in time order. */
GArray *iso_upstrokes_find(const IsoPulseWave *wave);
