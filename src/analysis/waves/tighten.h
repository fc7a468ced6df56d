/* The network marks a QRS as LUDB's cardiologists did, a little outside the complex. A median beat
 * has so little noise that the bounds can be drawn in to where the leads start to move. */
#pragma once

#include "analysis/waves/average.h"

/* `bounds_ms` are the IsoBounds, from the start of the median. */
void iso_tighten_qrs(const IsoAverage *average, double *bounds_ms);
