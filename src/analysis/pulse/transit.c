#include "analysis/pulse/transit.h"

#include "analysis/variability/statistics.h"

/* No pulse arrives sooner, so an R wave this close belongs to the next one. */
#define SHORTEST_US (80 * ISO_MILLISECOND)
/* Far above the body's own delay, as monitors add theirs. */
#define LONGEST_US (1200 * ISO_MILLISECOND)
#define TOLERANCE_US (150 * ISO_MILLISECOND)

static double find_usual_delay_us(const IsoPulseTrain *train, const GArray *beats)
{
    g_autofree double *delays_us = g_new(double, train->pulses->len);
    guint count = 0;
    for (guint i = 0; i < train->pulses->len; i++) {
        IsoTime pulse_us = g_array_index(train->pulses, IsoPulse, i).time_us;
        guint after = iso_beats_lower_bound(beats, pulse_us - SHORTEST_US);
        if (after == 0)
            continue;
        IsoTime delay_us = pulse_us - g_array_index(beats, IsoBeat, after - 1).time_us;
        if (delay_us <= LONGEST_US)
            delays_us[count++] = (double)delay_us;
    }
    return iso_statistics_median(delays_us, count);
}

GArray *iso_transits_measure(const IsoPulseTrain *train, const IsoRhythm *ecg)
{
    GArray *transits = g_array_new(FALSE, FALSE, sizeof(IsoTransit));
    double usual_us = find_usual_delay_us(train, ecg->beats);
    for (guint i = 0; i < train->pulses->len && !isnan(usual_us); i++) {
        const IsoPulse *pulse = &g_array_index(train->pulses, IsoPulse, i);
        int index =
            iso_beats_find_nearest(ecg->beats, pulse->time_us - llround(usual_us), TOLERANCE_US);
        if (index < 0 || !pulse->usual)
            continue;
        const IsoBeat *beat = &g_array_index(ecg->beats, IsoBeat, index);
        if (beat->label != ISO_BEAT_NORMAL || beat->time_us >= pulse->time_us ||
            iso_spans_overlap(ecg->unreadable, beat->time_us, pulse->time_us))
            continue;
        IsoTransit transit = {pulse->time_us,
                              (double)(pulse->time_us - beat->time_us) / ISO_MILLISECOND};
        g_array_append_val(transits, transit);
    }
    return transits;
}

IsoTransitSummary iso_transits_summarise(const GArray *transits, IsoSpan span)
{
    g_autofree double *inside_ms = g_new(double, transits->len);
    IsoMoments moments = {0};
    guint count = 0;
    for (guint i = 0; i < transits->len; i++) {
        const IsoTransit *transit = &g_array_index(transits, IsoTransit, i);
        if (transit->time_us < span.start_us || transit->time_us > span.end_us)
            continue;
        inside_ms[count++] = transit->transit_ms;
        iso_moments_add(&moments, transit->transit_ms);
    }
    return (IsoTransitSummary){count, iso_statistics_median(inside_ms, count),
                               iso_moments_sd(&moments)};
}
