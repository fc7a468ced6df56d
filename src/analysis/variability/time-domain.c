#include "analysis/variability/time-domain.h"

#include "analysis/variability/statistics.h"

#define NN50_US (50 * ISO_MILLISECOND)
#define MODE_BIN_US 50000.0
#define TRIANGLE_BIN_US 7812.5 /* 1/128 s, the Task Force's bin */
#define SEGMENT_US (300 * ISO_SECOND)
#define NEEDED_SHARE 0.8

static guint count_fullest_bin(IsoIntervalSlice nn, double bin_us)
{
    guint last_bin = (guint)(ISO_LONGEST_NN_US / bin_us) + 1;
    g_autofree guint *bins = g_new0(guint, last_bin + 1);
    guint fullest = 0;
    for (guint i = 0; i < nn.count; i++) {
        /* A length on the edge of a bin may have been rounded down by a microsecond. */
        guint bin = (guint)fmin(last_bin, (double)(nn.items[i].length_us + 1) / bin_us);
        bins[bin]++;
        fullest = MAX(fullest, bins[bin]);
    }
    return fullest;
}

IsoTimeDomain iso_time_domain_measure(IsoIntervalSlice nn)
{
    IsoMoments lengths = {0};
    IsoMoments squares = {0};
    IsoMoments across = {0}; /* the two axes of the Poincaré plot */
    IsoMoments along = {0};
    g_autofree double *sizes_ms = g_new(double, nn.count);
    guint differences = 0;
    guint over_50 = 0;

    for (guint i = 0; i < nn.count; i++) {
        double length_ms = iso_interval_ms(&nn.items[i]);
        iso_moments_add(&lengths, length_ms);
        if (!iso_intervals_adjoin(nn, i))
            continue;
        double before_ms = iso_interval_ms(&nn.items[i - 1]);
        double difference_ms = length_ms - before_ms;
        iso_moments_add(&squares, difference_ms * difference_ms);
        iso_moments_add(&across, difference_ms / G_SQRT2);
        iso_moments_add(&along, (length_ms + before_ms) / G_SQRT2);
        sizes_ms[differences++] = fabs(difference_ms);
        if (ABS(nn.items[i].length_us - nn.items[i - 1].length_us) > NN50_US + ISO_ROUNDING_US)
            over_50++;
    }
    return (IsoTimeDomain){
        .differences = differences,
        .mean_ms = iso_moments_mean(&lengths),
        .sdnn_ms = iso_moments_sd(&lengths),
        .rmssd_ms = sqrt(iso_moments_mean(&squares)),
        .pnn50_percent = differences > 0 ? 100.0 * over_50 / differences : NAN,
        .medsd_ms = iso_statistics_median(sizes_ms, differences),
        .amo_percent = nn.count > 0 ? 100.0 * count_fullest_bin(nn, MODE_BIN_US) / nn.count : NAN,
        .triangular_index =
            nn.count > 0 ? (double)nn.count / count_fullest_bin(nn, TRIANGLE_BIN_US) : NAN,
        .sd1_ms = iso_moments_sd(&across),
        .sd2_ms = iso_moments_sd(&along),
    };
}

double iso_time_domain_sdann_ms(IsoIntervalSlice nn, IsoSpan span)
{
    IsoMoments means = {0};
    for (IsoTime end_us = span.start_us + SEGMENT_US; end_us <= span.end_us; end_us += SEGMENT_US) {
        IsoIntervalSlice segment = iso_intervals_slice(nn, (IsoSpan){end_us - SEGMENT_US, end_us});
        IsoTime sum_us = iso_intervals_sum_us(segment);
        if (sum_us >= SEGMENT_US / 2)
            iso_moments_add(&means, (double)sum_us / segment.count / ISO_MILLISECOND);
    }
    return iso_moments_sd(&means);
}

gboolean iso_time_domain_has_data(IsoIntervalSlice nn, IsoSpan span, IsoTime needed_us)
{
    return span.end_us - span.start_us >= needed_us &&
           (double)iso_intervals_sum_us(nn) >= NEEDED_SHARE * (double)needed_us;
}
