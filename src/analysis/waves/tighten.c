#include "analysis/waves/tighten.h"

#include "analysis/waves/series.h"

/* A lead is at rest while it has moved by less than this share of its QRS height, */
#define STILL_SHARE 0.008
/* or by less than so many standard errors of the median. */
#define STILL_ERRORS 2.5
#define LARGEST_SHIFT_MS 4

/* By how much each lead may move and still be at rest; NaN for one that does not count. */
static double *list_allowances(const IsoAverage *average, int first, int last)
{
    const IsoClip *median = average->median;
    double *allowances = g_new(double, median->lead_count);
    for (guint lead = 0; lead < median->lead_count; lead++) {
        double height = iso_series_range(iso_clip_lead(median, lead), median->length, first, last);
        double error = average->noise[lead] / sqrt(average->beats->len);
        allowances[lead] = height > 0 ? hypot(STILL_SHARE * height, STILL_ERRORS * error) : NAN;
    }
    return allowances;
}

/* On the average over the leads. */
static gboolean is_at_rest(const IsoClip *median, const double *allowances, int n, int bound)
{
    double excess = 0;
    for (guint lead = 0; lead < median->lead_count; lead++) {
        const float *values = iso_clip_lead(median, lead);
        double moved = (values[n] - values[bound]) / allowances[lead];
        excess += isnan(moved) ? 0 : moved * moved - 1;
    }
    return excess < 0;
}

static double find_shift_ms(const IsoClip *median, const double *allowances, int bound, int inward)
{
    int most = iso_samples_in(LARGEST_SHIFT_MS, median->rate_hz);
    int count = 0;
    while (count < most && is_at_rest(median, allowances, bound + inward * (count + 1), bound))
        count++;
    return inward * fmin(1000 * count / median->rate_hz, LARGEST_SHIFT_MS);
}

void iso_tighten_qrs(const IsoAverage *average, double *bounds_ms)
{
    const IsoClip *median = average->median;
    if (!(bounds_ms[ISO_BOUND_QRS_END] - bounds_ms[ISO_BOUND_QRS_ONSET] > 4 * LARGEST_SHIFT_MS))
        return;
    int first = (int)lround(bounds_ms[ISO_BOUND_QRS_ONSET] * median->rate_hz / 1000);
    int last = (int)lround(bounds_ms[ISO_BOUND_QRS_END] * median->rate_hz / 1000);
    g_autofree double *allowances = list_allowances(average, first, last);
    bounds_ms[ISO_BOUND_QRS_ONSET] += find_shift_ms(median, allowances, first, 1);
    bounds_ms[ISO_BOUND_QRS_END] += find_shift_ms(median, allowances, last, -1);
}
