/* Detrended fluctuation analysis (Peng et al. 1995). */
#pragma once

#include "analysis/variability/tachogram.h"

/* The exponent over every box size in the range, in beats. NaN if the intervals do not vary or
 * do not fill four of the largest boxes. */
double iso_dfa_exponent(IsoIntervalSlice nn, guint smallest_box, guint largest_box);
