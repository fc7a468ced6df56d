/* How the intervals are spread: their histogram, and each against the next (Poincaré). */
#pragma once

#include "analysis/episodes/rr-series.h"

#define ISO_SPREAD_BINS 200

/* By the beat that ends an interval of the histogram, or that parts the two of a pair. */
typedef enum {
    ISO_SPREAD_OTHER,
    ISO_SPREAD_SUPRAVENTRICULAR,
    ISO_SPREAD_VENTRICULAR,
    ISO_SPREAD_CLASS_COUNT,
} IsoSpreadClass;

typedef struct {
    double range_s; /* the bins part 0..range evenly; the last also holds all that is longer */
    guint intervals[ISO_SPREAD_CLASS_COUNT][ISO_SPREAD_BINS];
    guint pairs[ISO_SPREAD_CLASS_COUNT][ISO_SPREAD_BINS][ISO_SPREAD_BINS]; /* after, before */
} IsoSpread;

/* Free it with g_free(). */
IsoSpread *iso_spread_new(const IsoRrSeries *intervals);

/* The beat whose intervals lie nearest to a point, or -1 if none is within `reach_s`. With NaN for
 * `after_s`, only the interval before the beat counts. Among the beats of the nearest bin it gives
 * the first after `past_us`, or else the first, so that asking again visits them all. */
int iso_spread_find_beat(const IsoSpread *self, const IsoRrSeries *intervals, double before_s,
                         double after_s, double reach_s, IsoTime past_us);
