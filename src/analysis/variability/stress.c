#include "analysis/variability/stress.h"

#include <glib/gi18n.h>

/* Windows move in multiples of this, and by as few as give a smooth line. */
#define TREND_STEP_US (10 * ISO_SECOND)
#define TREND_POINTS 360

static const struct {
    const char *key;
    const char *name;
} BANDS[] = {
    [ISO_STRESS_LOW] = {"low", NC_("stress", "Low")},
    [ISO_STRESS_MIDDLE] = {"middle", NC_("stress", "Middle")},
    [ISO_STRESS_HIGH] = {"high", NC_("stress", "High")},
};

double iso_stress_score(const IsoTimeDomain *measures, const IsoStressBaselines *baselines)
{
    if (measures->differences == 0)
        return NAN;
    double mode = fmin(1, measures->amo_percent / (2 * baselines->amo_percent));
    double large_steps = fmax(0, 1 - measures->pnn50_percent / (2 * baselines->pnn50_percent));
    double usual_step = fmax(0, 1 - measures->medsd_ms / (2 * baselines->medsd_ms));
    return 100 * (mode + large_steps + usual_step) / 3;
}

IsoStressBand iso_stress_band(double percent)
{
    if (percent < ISO_STRESS_LOW_BELOW_PERCENT)
        return ISO_STRESS_LOW;
    return percent > ISO_STRESS_HIGH_ABOVE_PERCENT ? ISO_STRESS_HIGH : ISO_STRESS_MIDDLE;
}

const char *iso_stress_band_key(IsoStressBand band)
{
    return BANDS[band].key;
}

const char *iso_stress_band_name(IsoStressBand band)
{
    return g_dpgettext2(NULL, "stress", BANDS[band].name);
}

GArray *iso_stress_trend(IsoIntervalSlice nn, IsoSpan span, IsoTime window_us,
                         const IsoStressBaselines *baselines)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(IsoStressPoint));
    IsoTime steps = 1 + (span.end_us - span.start_us) / TREND_POINTS / TREND_STEP_US;
    IsoTime step_us = MIN(steps * TREND_STEP_US, window_us);
    for (IsoTime end_us = span.start_us + window_us; end_us <= span.end_us; end_us += step_us) {
        IsoStressPoint point = {{end_us - window_us, end_us}, NAN};
        IsoIntervalSlice inside = iso_intervals_slice(nn, point.span);
        if (iso_time_domain_has_data(inside, point.span, ISO_STRESS_SHORTEST_US)) {
            IsoTimeDomain measures = iso_time_domain_measure(inside);
            point.percent = iso_stress_score(&measures, baselines);
        }
        g_array_append_val(points, point);
    }
    return points;
}
