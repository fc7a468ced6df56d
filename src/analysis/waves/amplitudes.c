#include "analysis/waves/amplitudes.h"

#include "analysis/waves/names.h"
#include "analysis/waves/series.h"

/* The smallest deflection that counts as a wave. Uncalibrated leads are 1 high, so for them the
 * height is 2 % of the lead's. */
#define LEAST_WAVE_MV 0.02
#define LEAST_WAVE_MS 6
/* A deflection starts and ends where it leaves and enters this band around the level. */
#define ISOELECTRIC_MV 0.005
/* Smoothing for the slow waves: one period of 50 Hz mains for T, less for the narrower P. */
#define P_SMOOTHING_MS 8
#define T_SMOOTHING_MS 20
#define ST_SMOOTHING_MS 8

/* A stretch of one lead, and the straight line from which its heights count. */
typedef struct {
    const float *values;
    int length;
    double samples_per_ms;
    int first;
    int last;
    double first_level;
    double last_level;
} Wave;

typedef struct {
    double peak_mv;
    double onset; /* in samples */
    double end;
} Deflection;

static double height_at(const Wave *wave, int n, double smoothing_ms)
{
    int half = (int)(smoothing_ms * wave->samples_per_ms / 2);
    double along = (double)(n - wave->first) / (wave->last - wave->first);
    return iso_series_mean(wave->values, wave->length, n - half, n + half) -
           (wave->first_level + along * (wave->last_level - wave->first_level));
}

/* FALSE if a bound is missing or a sample is invalid. The P wave rides on the end of the T wave
 * and on its own repolarisation, so it counts from the line between its ends. */
static gboolean cut_wave(const IsoTypicalBeat *typical, guint lead, const double *bounds_ms,
                         IsoBound from, IsoBound to, Wave *wave)
{
    const IsoMedianBeat *shapes = typical->shapes;
    if (!(bounds_ms[to] > bounds_ms[from]))
        return FALSE;
    *wave = (Wave){
        .values = g_array_index(shapes->leads, IsoMedianLead, lead).values_mv,
        .length = shapes->length,
        .samples_per_ms = shapes->rate_hz / 1000,
    };
    wave->first = (int)MAX(0, lround(bounds_ms[from] * wave->samples_per_ms));
    wave->last = (int)MIN(wave->length - 1, lround(bounds_ms[to] * wave->samples_per_ms));
    for (int n = wave->first; n <= wave->last; n++) {
        if (isnan(wave->values[n]))
            return FALSE;
    }
    if (from == ISO_BOUND_P_ONSET) {
        int width = iso_samples_in(P_SMOOTHING_MS, shapes->rate_hz);
        wave->first_level =
            iso_series_mean(wave->values, wave->length, wave->first - width, wave->first);
        wave->last_level =
            iso_series_mean(wave->values, wave->length, wave->last, wave->last + width / 2);
    } else {
        wave->first_level = iso_typical_beat_level(typical, lead, bounds_ms[ISO_BOUND_QRS_ONSET]);
        wave->last_level = wave->first_level;
    }
    return wave->last > wave->first && !isnan(wave->first_level);
}

IsoWaveArea iso_measure_area(const IsoTypicalBeat *typical, guint lead, const double *bounds_ms,
                             IsoBound from, IsoBound to)
{
    Wave wave;
    if (!cut_wave(typical, lead, bounds_ms, from, to, &wave))
        return (IsoWaveArea){NAN, NAN};
    IsoWaveArea area = {0};
    int count = wave.last - wave.first + 1;
    for (int n = wave.first; n <= wave.last; n++) {
        double height = height_at(&wave, n, 0);
        area.net_mv += height / count;
        area.whole_mv += fabs(height) / count;
    }
    return area;
}

/* Where the lead passes the edge of the isoelectric band between sample `inside` of a deflection
 * and its neighbour `outside`. Next to an opposite deflection the edge is the level itself. */
static double find_crossing(const Wave *wave, int inside, int outside)
{
    if (outside < wave->first || outside > wave->last)
        return inside;
    double in = height_at(wave, inside, 0);
    double out = height_at(wave, outside, 0);
    return in * out < 0 ? inside + (outside - inside) * in / (in - out) : outside;
}

/* The significant deflections, which alternate in sign. */
static GArray *find_deflections(const Wave *wave)
{
    GArray *found = g_array_new(FALSE, FALSE, sizeof(Deflection));
    for (int start = wave->first, end; start <= wave->last; start = end + 1) {
        double peak_mv = height_at(wave, start, 0);
        end = start;
        if (fabs(peak_mv) <= ISOELECTRIC_MV)
            continue;
        double sign = copysign(1, peak_mv);
        while (end < wave->last && sign * height_at(wave, end + 1, 0) > ISOELECTRIC_MV)
            peak_mv = sign * fmax(sign * peak_mv, sign * height_at(wave, ++end, 0));

        Deflection next = {peak_mv, find_crossing(wave, start, start - 1),
                           find_crossing(wave, end, end + 1)};
        if (fabs(peak_mv) < LEAST_WAVE_MV ||
            next.end - next.onset < LEAST_WAVE_MS * wave->samples_per_ms)
            continue;
        /* What only climbs into a displaced ST segment is that segment, not a wave. */
        if (end == wave->last && found->len > 0 &&
            fabs(peak_mv - height_at(wave, end, 0)) < LEAST_WAVE_MV)
            continue;
        Deflection *previous =
            found->len > 0 ? &g_array_index(found, Deflection, found->len - 1) : NULL;
        if (previous && previous->peak_mv * sign > 0) {
            previous->peak_mv = sign * fmax(fabs(previous->peak_mv), fabs(peak_mv));
            previous->end = next.end;
        } else {
            g_array_append_val(found, next);
        }
    }
    return found;
}

/* A complex that is all negative (QS) counts as a Q wave. */
static void measure_qrs(const Wave *wave, double *values)
{
    static const IsoLeadMeasure durations[] = {ISO_LEAD_Q_MS, ISO_LEAD_R_MS, ISO_LEAD_S_MS,
                                               ISO_LEAD_R2_MS};
    static const IsoLeadMeasure heights[] = {ISO_LEAD_Q_UV, ISO_LEAD_R_UV, ISO_LEAD_S_UV,
                                             ISO_LEAD_R2_UV};
    g_autoptr(GArray) found = find_deflections(wave);
    guint next = 0;
    for (gsize slot = 0; slot < G_N_ELEMENTS(durations); slot++) {
        Deflection deflection = {0};
        if (next < found->len && (slot > 0 || g_array_index(found, Deflection, 0).peak_mv < 0))
            deflection = g_array_index(found, Deflection, next++);
        values[durations[slot]] = (deflection.end - deflection.onset) / wave->samples_per_ms;
        values[heights[slot]] = 1000 * deflection.peak_mv;
    }
}

gboolean iso_measure_qrs_extremes(const IsoTypicalBeat *typical, guint lead,
                                  const double *bounds_ms, double *high_uv, double *low_uv)
{
    Wave wave;
    if (!typical->leads[lead].calibrated || typical->leads[lead].quality == ISO_QUALITY_FLAT ||
        !cut_wave(typical, lead, bounds_ms, ISO_BOUND_QRS_ONSET, ISO_BOUND_QRS_END, &wave))
        return FALSE;
    g_autoptr(GArray) found = find_deflections(&wave);
    *high_uv = *low_uv = 0;
    for (guint i = 0; i < found->len; i++) {
        double peak_uv = 1000 * g_array_index(found, Deflection, i).peak_mv;
        *high_uv = fmax(*high_uv, peak_uv);
        *low_uv = fmin(*low_uv, peak_uv);
    }
    return TRUE;
}

/* The highest and the lowest point from sample `first` on. */
static void measure_phases(const Wave *wave, int first, double smoothing_ms, double *positive_uv,
                           double *negative_uv)
{
    double highest = 0;
    double lowest = 0;
    for (int n = first; n <= wave->last; n++) {
        double height = height_at(wave, n, smoothing_ms);
        highest = fmax(highest, height);
        lowest = fmin(lowest, height);
    }
    *positive_uv = highest >= LEAST_WAVE_MV ? 1000 * highest : 0;
    *negative_uv = lowest <= -LEAST_WAVE_MV ? 1000 * lowest : 0;
}

static void measure_repolarisation(const IsoTypicalBeat *typical, guint lead,
                                   const double *bounds_ms, double *values)
{
    Wave wave;
    double j_ms = bounds_ms[ISO_BOUND_QRS_END];
    if (cut_wave(typical, lead, bounds_ms, ISO_BOUND_QRS_ONSET, ISO_BOUND_QRS_END, &wave)) {
        double j = j_ms * wave.samples_per_ms;
        values[ISO_LEAD_ST_J_UV] =
            1000 * (iso_series_at(wave.values, wave.length, j) - wave.first_level);
        values[ISO_LEAD_ST_J60_UV] =
            1000 * height_at(&wave, (int)lround(j + 60 * wave.samples_per_ms), ST_SMOOTHING_MS);
        values[ISO_LEAD_ST_J80_UV] =
            1000 * height_at(&wave, (int)lround(j + 80 * wave.samples_per_ms), ST_SMOOTHING_MS);
    }
    if (cut_wave(typical, lead, bounds_ms, ISO_BOUND_QRS_END, ISO_BOUND_T_END, &wave)) {
        /* The first quarter after the J point is ST segment at any rate. */
        measure_phases(&wave, wave.first + (wave.last - wave.first) / 4, T_SMOOTHING_MS,
                       &values[ISO_LEAD_T_POSITIVE_UV], &values[ISO_LEAD_T_NEGATIVE_UV]);
    }
}

static double positive_or_unknown(double duration_ms)
{
    return duration_ms > 0 ? duration_ms : NAN;
}

/* A lead's own bounds lie within the global ones, and move with those that the reader moved. */
static void measure_intervals(const IsoTypicalBeat *typical, guint lead, const double *bounds_ms,
                              const gboolean *by_reader, double *values)
{
    double own_ms[ISO_BOUND_COUNT];
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
        gboolean is_onset = iso_bound_is_onset(bound);
        double inward_ms = typical->leads[lead].bounds_ms[bound] - typical->bounds_ms[bound];
        if (isnan(inward_ms))
            own_ms[bound] = by_reader[bound] ? bounds_ms[bound] : NAN;
        else
            own_ms[bound] = bounds_ms[bound] + (is_onset ? fmax(inward_ms, 0) : fmin(inward_ms, 0));
    }
    values[ISO_LEAD_P_MS] =
        positive_or_unknown(own_ms[ISO_BOUND_P_END] - own_ms[ISO_BOUND_P_ONSET]);
    values[ISO_LEAD_PR_MS] =
        positive_or_unknown(own_ms[ISO_BOUND_QRS_ONSET] - own_ms[ISO_BOUND_P_ONSET]);
    values[ISO_LEAD_QRS_MS] =
        positive_or_unknown(own_ms[ISO_BOUND_QRS_END] - own_ms[ISO_BOUND_QRS_ONSET]);
    values[ISO_LEAD_QT_MS] =
        positive_or_unknown(own_ms[ISO_BOUND_T_END] - own_ms[ISO_BOUND_QRS_ONSET]);
    values[ISO_LEAD_T_MS] =
        positive_or_unknown(own_ms[ISO_BOUND_T_END] - typical->leads[lead].t_onset_ms);
}

void iso_measure_lead(const IsoTypicalBeat *typical, guint lead, const double *bounds_ms,
                      const gboolean *by_reader, double values[ISO_LEAD_MEASURE_COUNT])
{
    if (typical->leads[lead].quality == ISO_QUALITY_FLAT)
        return;
    Wave wave;
    measure_intervals(typical, lead, bounds_ms, by_reader, values);
    if (cut_wave(typical, lead, bounds_ms, ISO_BOUND_QRS_ONSET, ISO_BOUND_QRS_END, &wave))
        measure_qrs(&wave, values);
    if (cut_wave(typical, lead, bounds_ms, ISO_BOUND_P_ONSET, ISO_BOUND_P_END, &wave))
        measure_phases(&wave, wave.first, P_SMOOTHING_MS, &values[ISO_LEAD_P_POSITIVE_UV],
                       &values[ISO_LEAD_P_NEGATIVE_UV]);
    measure_repolarisation(typical, lead, bounds_ms, values);

    if (!typical->leads[lead].calibrated) {
        for (int voltage = ISO_LEAD_Q_UV; voltage <= ISO_LEAD_ST_J80_UV; voltage++)
            values[voltage] = NAN;
    }
}
