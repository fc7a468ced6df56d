/* Intervals, axes and per-lead values that follow from the five bounds of a median beat. */
#pragma once

#include "analysis/waves/typical-beat.h"

/* `typical` may be NULL and `rr_ms` NaN. `by_reader` says which bounds the reader placed. */
IsoMeasurements *iso_measure_between(const IsoTypicalBeat *typical, double rr_ms,
                                     const double bounds_ms[ISO_BOUND_COUNT],
                                     const gboolean by_reader[ISO_BOUND_COUNT]);
