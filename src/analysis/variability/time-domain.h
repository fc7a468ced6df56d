/* Statistics of normal intervals and of the differences between adjoining ones. */
#pragma once

#include "analysis/variability/tachogram.h"

/* A value that the intervals cannot give is NaN. */
typedef struct {
    guint differences;
    double mean_ms;
    double sdnn_ms;
    double rmssd_ms;
    double pnn50_percent;
    double medsd_ms;
    double amo_percent;
    double triangular_index;
    double sd1_ms;
    double sd2_ms;
} IsoTimeDomain;

IsoTimeDomain iso_time_domain_measure(IsoIntervalSlice nn);

/* Over the whole 5 min segments of the span that normal intervals fill at least half. */
double iso_time_domain_sdann_ms(IsoIntervalSlice nn, IsoSpan span);

/* Whether there is `needed_us` of data: the span is that long, and the intervals add up to nearly
 * as much. They never fill a span, as its ends cut the first and the last. */
gboolean iso_time_domain_has_data(IsoIntervalSlice nn, IsoSpan span, IsoTime needed_us);
