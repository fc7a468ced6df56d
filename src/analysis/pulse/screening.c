#include "analysis/pulse/screening.h"

#include "analysis/variability/statistics.h"

#define NEIGHBOURS 5 /* on each side, for a local median */
#define SIZE_REACH_US (20 * ISO_SECOND)
#define SMALLEST_SHARE 0.25 /* of the usual height */
#define REFRACTORY_US (220 * ISO_MILLISECOND)

/* A pulse is compared with the mean pulse over these shares of the period around its rise. */
#define SHAPE_BEFORE 0.3
#define SHAPE_AFTER 0.6
#define LONGEST_PERIOD_S 2.0
#define USUAL_LIKENESS 0.85
/* Band-passed noise, lined up on its rises, reaches a median likeness of 0.95. Below that, only a
 * steady rhythm shows that the rises are pulses. */
#define CLEAR_LIKENESS 0.96
#define FAIR_LIKENESS 0.85
#define STEADY_SHARE 0.06 /* of an interval, by which the next one usually differs */
#define WIDE_WINDOW 21    /* pulses */
#define ISOLATED_PERIODS 2.5

/* A premature beat pumps little. It is sought where an interval is too long for one period, and
 * must rise clearly more than the waves that follow the pulses around it. */
#define SEARCH_BACK_PERIODS 1.5
#define WEAKEST_SHARE 0.07
#define OVER_SECONDARY 2.0

/* A premature pulse shortens its interval by a fifth. In a steady rhythm less is enough, if the
 * next interval is longer again and both steps are many times the usual one. */
#define PREMATURE_PERIODS 0.8
#define SLIGHTLY_PREMATURE_SHARE 0.07
#define OVER_USUAL_STEP 6.0

/* Lists of pulses and of upstrokes are both read through their leading IsoPulse. */
static const IsoPulse *pulse_at(const GArray *list, guint index)
{
    gsize size = g_array_get_element_size((GArray *)list);
    return (const IsoPulse *)(const void *)(list->data + index * size);
}

static double interval_before_us(const GArray *list, guint index)
{
    return (double)(pulse_at(list, index)->time_us - pulse_at(list, index - 1)->time_us);
}

double iso_pulses_local_period_us(const GArray *pulses, guint index)
{
    double intervals_us[2 * NEIGHBOURS + 1];
    guint count = 0;
    for (guint i = MAX(index, NEIGHBOURS + 1) - NEIGHBOURS;
         i <= index + NEIGHBOURS && i < pulses->len; i++)
        intervals_us[count++] = interval_before_us(pulses, i);
    return iso_statistics_median(intervals_us, count);
}

static double median_period_s(const GArray *list)
{
    g_autofree double *intervals_us = g_new(double, list->len);
    for (guint i = 1; i < list->len; i++)
        intervals_us[i - 1] = interval_before_us(list, i);
    return iso_statistics_median(intervals_us, list->len - 1) / ISO_SECOND;
}

static double usual_height(const GArray *upstrokes, IsoTime around_us)
{
    g_autofree double *heights = g_new(double, upstrokes->len);
    guint count = 0;
    for (guint i = 0; i < upstrokes->len; i++) {
        const IsoUpstroke *other = &g_array_index(upstrokes, IsoUpstroke, i);
        if (other->dominant && ABS(other->pulse.time_us - around_us) <= SIZE_REACH_US)
            heights[count++] = other->pulse.height;
    }
    return iso_statistics_median(heights, count);
}

static GArray *select_strong(const GArray *upstrokes)
{
    GArray *strong = g_array_new(FALSE, FALSE, sizeof(IsoUpstroke));
    for (guint i = 0; i < upstrokes->len; i++) {
        const IsoUpstroke *next = &g_array_index(upstrokes, IsoUpstroke, i);
        if (!next->dominant ||
            next->pulse.height < SMALLEST_SHARE * usual_height(upstrokes, next->pulse.time_us))
            continue;
        IsoUpstroke *last =
            strong->len > 0 ? &g_array_index(strong, IsoUpstroke, strong->len - 1) : NULL;
        if (last == NULL || next->pulse.time_us - last->pulse.time_us >= REFRACTORY_US)
            g_array_append_val(strong, *next);
        else if (next->pulse.height > last->pulse.height)
            *last = *next;
    }
    return strong;
}

static double band_at(const IsoPulseWave *wave, int index)
{
    return index >= 0 && index < wave->length ? wave->band[index] : NAN;
}

/* Each pulse's correlation with the mean of all. */
static double *measure_likeness(const IsoPulseWave *wave, const GArray *strong, double period_s)
{
    int before = iso_pulse_wave_samples(wave, SHAPE_BEFORE * period_s);
    int length = before + iso_pulse_wave_samples(wave, SHAPE_AFTER * period_s) + 1;
    g_autofree IsoMoments *mean = g_new0(IsoMoments, length);
    for (guint i = 0; i < strong->len; i++) {
        const IsoUpstroke *upstroke = &g_array_index(strong, IsoUpstroke, i);
        for (int k = 0; k < length; k++) {
            double value = band_at(wave, upstroke->steepest - before + k);
            if (!isnan(value))
                iso_moments_add(&mean[k], value / upstroke->pulse.height);
        }
    }
    double *likeness = g_new(double, strong->len);
    for (guint i = 0; i < strong->len; i++) {
        IsoLineFit fit = {0};
        for (int k = 0; k < length; k++) {
            double value =
                band_at(wave, g_array_index(strong, IsoUpstroke, i).steepest - before + k);
            if (!isnan(value))
                iso_line_fit_add(&fit, mean[k].mean, value);
        }
        double spread = sqrt(fit.x.squares * fit.y.squares);
        likeness[i] = spread > 0 ? fit.products / spread : 0;
    }
    return likeness;
}

/* The first of the WIDE_WINDOW pulses around `index`. */
static guint start_of_window(const GArray *list, guint index)
{
    guint width = MIN(list->len, WIDE_WINDOW);
    return MIN(MAX(index, width / 2) - width / 2, list->len - width);
}

/* The share by which an interval there usually differs from the one before it. */
static double usual_step(const GArray *list, guint index)
{
    guint from = start_of_window(list, index);
    double steps[WIDE_WINDOW];
    guint count = 0;
    for (guint i = from + 2; i < MIN(list->len, from + WIDE_WINDOW); i++)
        steps[count++] = fabs(interval_before_us(list, i) / interval_before_us(list, i - 1) - 1);
    return iso_statistics_median(steps, count);
}

static gboolean is_readable_around(const GArray *strong, const double *likeness, guint index)
{
    guint width = MIN(strong->len, WIDE_WINDOW);
    double near[WIDE_WINDOW];
    memcpy(near, likeness + start_of_window(strong, index), width * sizeof *near);
    double usual_likeness = iso_statistics_median(near, width);
    return usual_likeness >= CLEAR_LIKENESS ||
           (usual_likeness >= FAIR_LIKENESS && usual_step(strong, index) < STEADY_SHARE);
}

/* A pulse belongs to a run of three or more. */
static gboolean is_isolated(const GArray *strong, guint index, double period_s)
{
    double far_us = ISOLATED_PERIODS * period_s * ISO_SECOND;
    guint first = index;
    while (first > 0 && index - first < 2 && interval_before_us(strong, first) < far_us)
        first--;
    guint last = index;
    while (last + 1 < strong->len && last - index < 2 &&
           interval_before_us(strong, last + 1) < far_us)
        last++;
    return last - first < 2;
}

static GArray *select_well_shaped(const IsoPulseWave *wave, const GArray *strong)
{
    GArray *pulses = g_array_new(FALSE, FALSE, sizeof(IsoPulse));
    if (strong->len < 2)
        return pulses;
    double period_s = fmin(LONGEST_PERIOD_S, median_period_s(strong));
    g_autofree double *likeness = measure_likeness(wave, strong, period_s);
    for (guint i = 0; i < strong->len; i++) {
        if (is_isolated(strong, i, period_s) || !is_readable_around(strong, likeness, i))
            continue;
        IsoPulse pulse = *pulse_at(strong, i);
        pulse.usual = likeness[i] >= USUAL_LIKENESS;
        g_array_append_val(pulses, pulse);
    }
    return pulses;
}

/* The highest rise between pulse `index` and the one before it; its height is 0 if there is none.
 */
static IsoPulse find_secondary(const GArray *upstrokes, const GArray *pulses, guint index)
{
    IsoTime from_us = pulse_at(pulses, index - 1)->time_us + REFRACTORY_US;
    IsoTime to_us = pulse_at(pulses, index)->time_us - REFRACTORY_US;
    IsoPulse highest = {0};
    for (guint i = 0; i < upstrokes->len && pulse_at(upstrokes, i)->time_us <= to_us; i++) {
        const IsoPulse *rise = pulse_at(upstrokes, i);
        if (rise->time_us >= from_us && rise->height > highest.height)
            highest = *rise;
    }
    return highest;
}

static gboolean find_weak(const GArray *upstrokes, const GArray *pulses, guint index,
                          IsoPulse *weak)
{
    double periods = interval_before_us(pulses, index) / iso_pulses_local_period_us(pulses, index);
    if (periods < SEARCH_BACK_PERIODS || periods > ISOLATED_PERIODS)
        return FALSE;
    double secondary[2 * NEIGHBOURS + 1];
    guint count = 0;
    for (guint i = MAX(index, NEIGHBOURS + 1) - NEIGHBOURS;
         i <= index + NEIGHBOURS && i < pulses->len; i++)
        secondary[count++] = find_secondary(upstrokes, pulses, i).height;
    *weak = find_secondary(upstrokes, pulses, index);
    return weak->height > WEAKEST_SHARE * pulse_at(pulses, index - 1)->height &&
           weak->height > OVER_SECONDARY * iso_statistics_median(secondary, count);
}

static gboolean is_premature(const GArray *pulses, guint index)
{
    if (index < 2)
        return FALSE;
    double interval_us = interval_before_us(pulses, index);
    double period_us = iso_pulses_local_period_us(pulses, index);
    /* Breathing shortens intervals too, but not from one beat to the next. */
    double expected_us = fmin(period_us, interval_before_us(pulses, index - 1));
    if (interval_us < PREMATURE_PERIODS * expected_us)
        return TRUE;
    if (index + 1 >= pulses->len)
        return FALSE;
    double dip_us = fmin(expected_us, interval_before_us(pulses, index + 1)) - interval_us;
    return dip_us >
           period_us * fmax(SLIGHTLY_PREMATURE_SHARE, OVER_USUAL_STEP * usual_step(pulses, index));
}

GArray *iso_screen_pulses(const IsoPulseWave *wave)
{
    g_autoptr(GArray) upstrokes = iso_upstrokes_find(wave);
    g_autoptr(GArray) strong = select_strong(upstrokes);
    g_autoptr(GArray) shaped = select_well_shaped(wave, strong);

    GArray *pulses = g_array_new(FALSE, FALSE, sizeof(IsoPulse));
    for (guint i = 0; i < shaped->len; i++) {
        IsoPulse pulse = *pulse_at(shaped, i);
        IsoPulse weak;
        if (i > 0 && find_weak(upstrokes, shaped, i, &weak))
            g_array_append_val(pulses, weak);
        if (is_premature(shaped, i))
            pulse.usual = FALSE;
        g_array_append_val(pulses, pulse);
    }
    return pulses;
}
