/* Choosing, aligning and averaging the beats of a strip. */
#pragma once

#include "analysis/waves/excerpt.h"

/* The median of the dominant beats, as an excerpt whose time 0 is the beats' time; NULL if no beat
 * is usable. Appends the beats that went in to `used`. `rr_ms` may be NaN. */
IsoExcerpt *iso_average_beats(const IsoExcerpt *excerpt, const GArray *beats, double rr_ms,
                              GArray *used);
