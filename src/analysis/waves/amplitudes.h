/* What one lead of a median beat shows between the global bounds. */
#pragma once

#include "analysis/waves/typical-beat.h"

/* Areas over the wave's duration, so mean heights; NaN if a sample is invalid. */
typedef struct {
    double net_mv;
    double whole_mv; /* with negative parts counted as positive */
} IsoWaveArea;

IsoWaveArea iso_measure_area(const IsoTypicalBeat *typical, guint lead, const double *bounds_ms,
                             IsoBound from, IsoBound to);

/* The QRS's highest and lowest peaks, 0 where it has none. Unlike the values below, they include
 * what follows R'. FALSE if the lead has no voltages there. */
gboolean iso_measure_qrs_extremes(const IsoTypicalBeat *typical, guint lead,
                                  const double *bounds_ms, double *high_uv, double *low_uv);

/* Sets those of `values` that can be measured. A deflection that is not there has size 0. */
void iso_measure_lead(const IsoTypicalBeat *typical, guint lead, const double *bounds_ms,
                      const gboolean *by_reader, double values[ISO_LEAD_MEASURE_COUNT]);
