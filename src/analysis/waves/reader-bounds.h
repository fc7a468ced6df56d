/* The bounds that a reader placed on a strip's median beat, kept as marks of the review. */
#pragma once

#include "analysis/waves/measure.h"

/* All take a strip that has a typical beat. Times count from that beat's start, and NaN stands for
 * "there is no such wave". */

/* Whether the mark is one of the bounds of this strip. */
gboolean iso_reader_bounds_include(const IsoStrip *strip, const IsoMark *mark);
/* Overwrites the entries for which the review has a mark. */
void iso_reader_bounds_read(const IsoReview *review, const IsoStrip *strip,
                            double bounds_ms[ISO_BOUND_COUNT], gboolean placed[ISO_BOUND_COUNT]);
void iso_reader_bounds_place(IsoReview *review, const IsoStrip *strip, IsoBound bound,
                             double at_ms);
/* Gives the bound back to the analysis. */
void iso_reader_bounds_forget(IsoReview *review, const IsoStrip *strip, IsoBound bound);

/* The nearest whole millisecond to `at_ms` that keeps the bounds in order and on the beat. */
double iso_reader_bounds_limit(const IsoStrip *strip, const double bounds_ms[ISO_BOUND_COUNT],
                               IsoBound bound, double at_ms);
