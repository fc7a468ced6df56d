#include "analysis/waves/average.h"

#include <string.h>

#include "analysis/waves/series.h"

/* Room for a PR of 400 ms and a QT of 700 ms; slow rhythms get room for a longer QT. */
#define BEFORE_MS 500
#define AFTER_MS 700
#define SLOW_AFTER_MS 900
#define SLOW_RR_MS 1200

/* Beats are compared by their slopes over this reach on either side of their time. */
#define QRS_REACH_MS 80
#define SLOPE_MS 8
/* Detectors may mark the R wave of one beat and the S wave of the next. */
#define LARGEST_SHIFT_MS 48
/* A beat is of another shape when its likeness is under this share of a usual beat's. The usual
 * one lies above the median, so that it is of the main shape even if only half the beats are. */
#define ALIKE_SHARE 0.75
#define USUAL_LIKENESS_QUANTILE 0.6

/* The baseline's knots lie in the flattest stretch of this length before the QRS. */
#define KNOT_MS 20
#define KNOT_EARLIEST_MS 160
#define KNOT_LATEST_MS 40

#define NOISE_BEFORE_MS 150
#define NOISE_AFTER_MS 300
/* Muscle noise and mains change within this time. What is slower counts for less, as the f waves
 * of fibrillation are no fault of the recording. */
#define NOISE_LAG_MS 8
#define SLOW_NOISE_WEIGHT 0.25

typedef struct {
    IsoBeat beat;
    int position; /* in the clip */
    int shift;    /* what aligning added to it */
} Member;

/* All leads' slopes, sample after sample, each lead scaled to the same energy. */
typedef struct {
    float *values;
    int leads;
    int length;
    int reach;
} Slopes;

static void find_slopes(const IsoClip *clip, Slopes *slopes)
{
    int half = iso_samples_in(SLOPE_MS / 2.0, clip->rate_hz);
    *slopes = (Slopes){
        .values = g_new0(float, (gsize)clip->length * clip->lead_count),
        .leads = (int)clip->lead_count,
        .length = clip->length,
        .reach = iso_samples_in(QRS_REACH_MS, clip->rate_hz),
    };
    for (int lead = 0; lead < slopes->leads; lead++) {
        const float *values = iso_clip_lead(clip, lead);
        double energy = 0;
        for (int n = half; n < slopes->length - half; n++) {
            float slope = values[n + half] - values[n - half];
            if (isfinite(slope)) {
                slopes->values[(gsize)n * slopes->leads + lead] = slope;
                energy += (double)slope * slope;
            }
        }
        float scale = energy > 0 ? 1 / sqrt(energy) : 0;
        for (int n = 0; n < slopes->length; n++)
            slopes->values[(gsize)n * slopes->leads + lead] *= scale;
    }
}

static double correlate(const Slopes *slopes, int position, int other)
{
    if (MIN(position, other) < slopes->reach ||
        MAX(position, other) >= slopes->length - slopes->reach)
        return 0;
    const float *a = slopes->values + (gsize)(position - slopes->reach) * slopes->leads;
    const float *b = slopes->values + (gsize)(other - slopes->reach) * slopes->leads;
    float ab = 0;
    float aa = 0;
    float bb = 0;
    for (int i = 0; i < (2 * slopes->reach + 1) * slopes->leads; i++) {
        ab += a[i] * b[i];
        aa += a[i] * a[i];
        bb += b[i] * b[i];
    }
    return aa > 0 && bb > 0 ? ab / sqrt((double)aa * bb) : 0;
}

/* Premature beats count for less, so that in bigeminy the conducted beats are measured. */
static char dominant_label(const GArray *beats)
{
    static const struct {
        char label;
        double weight;
    } classes[] = {
        {ISO_BEAT_NORMAL, 1},        {ISO_BEAT_UNKNOWN, 0.9}, {ISO_BEAT_SUPRAVENTRICULAR, 0.45},
        {ISO_BEAT_VENTRICULAR, 0.3}, {ISO_BEAT_FUSION, 0.2},
    };
    char dominant = 0;
    double best = 0;
    for (gsize c = 0; c < G_N_ELEMENTS(classes); c++) {
        double score = 0;
        for (guint i = 0; i < beats->len; i++)
            score += g_array_index(beats, IsoBeat, i).label == classes[c].label;
        if (score * classes[c].weight > best) {
            best = score * classes[c].weight;
            dominant = classes[c].label;
        }
    }
    return dominant;
}

static int most_central_position(const Slopes *slopes, const GArray *members)
{
    int central = 0;
    double best = -INFINITY;
    for (guint i = 0; i < members->len; i++) {
        int position = g_array_index(members, Member, i).position;
        double likeness = 0;
        for (guint k = 0; k < members->len; k++)
            likeness += correlate(slopes, position, g_array_index(members, Member, k).position);
        if (likeness > best) {
            best = likeness;
            central = position;
        }
    }
    return central;
}

/* Moves each member onto the most central one and drops those of another shape. In noise no two
 * beats correlate well, so the limit follows the members' own likeness. */
static void align(const IsoClip *clip, GArray *members)
{
    Slopes slopes;
    find_slopes(clip, &slopes);
    int central = most_central_position(&slopes, members);
    int largest_shift = iso_samples_in(LARGEST_SHIFT_MS, clip->rate_hz);
    g_autofree float *likeness = g_new0(float, members->len);
    for (guint i = 0; i < members->len; i++) {
        Member *member = &g_array_index(members, Member, i);
        for (int shift = -largest_shift; shift <= largest_shift; shift++) {
            float correlation = correlate(&slopes, central, member->position + shift);
            if (correlation > likeness[i]) {
                likeness[i] = correlation;
                member->shift = shift;
            }
        }
    }
    g_free(slopes.values);

    g_autofree float *scratch = g_memdup2(likeness, members->len * sizeof(float));
    double limit =
        ALIKE_SHARE * iso_series_quantile(scratch, (int)members->len, USUAL_LIKENESS_QUANTILE);
    for (guint i = members->len; i-- > 0;) {
        if (likeness[i] <= limit)
            g_array_remove_index(members, i);
    }
    if (members->len == 0)
        return;

    for (guint i = 0; i < members->len; i++)
        scratch[i] = (float)g_array_index(members, Member, i).shift;
    int usual_shift = (int)lround(iso_series_quantile(scratch, (int)members->len, 0.5));
    for (guint i = 0; i < members->len; i++) {
        Member *member = &g_array_index(members, Member, i);
        member->position += member->shift - usual_shift;
    }
}

/* Any fixed phase of the beat serves as a knot; a flat one forgives errors of alignment. */
static int find_knot_offset(const IsoClip *clip, const GArray *members)
{
    int half = iso_samples_in(KNOT_MS / 2.0, clip->rate_hz);
    int flattest = 0;
    double least = INFINITY;
    for (int offset = -iso_samples_in(KNOT_LATEST_MS, clip->rate_hz);
         offset >= -iso_samples_in(KNOT_EARLIEST_MS, clip->rate_hz); offset -= half) {
        double change = 0;
        for (guint i = 0; i < members->len; i++) {
            int at = g_array_index(members, Member, i).position + offset;
            for (guint lead = 0; lead < clip->lead_count; lead++)
                change +=
                    iso_series_range(iso_clip_lead(clip, lead), clip->length, at - half, at + half);
        }
        if (change < least) {
            least = change;
            flattest = offset;
        }
    }
    return flattest;
}

typedef struct {
    int position;
    double level;
} Knot;

static double knot_slope(const Knot *knots, int count, int index)
{
    Knot before = knots[MAX(index - 1, 0)];
    Knot after = knots[MIN(index + 1, count - 1)];
    return (after.level - before.level) / (after.position - before.position);
}

/* A cubic through the knots removes wander and, unlike a high-pass filter, leaves the ST level. */
static void subtract_baseline(float *values, int length, const Knot *knots, int count)
{
    int segment = 0;
    for (int n = 0; n < length; n++) {
        while (segment < count - 2 && n >= knots[segment + 1].position)
            segment++;
        if (count == 1 || n <= knots[0].position) {
            values[n] -= knots[0].level;
        } else if (n >= knots[count - 1].position) {
            values[n] -= knots[count - 1].level;
        } else {
            Knot from = knots[segment];
            Knot to = knots[segment + 1];
            double width = to.position - from.position;
            double t = (n - from.position) / width;
            double rise = to.level - from.level;
            double bend = (1 - t) * (knot_slope(knots, count, segment) * width - rise) -
                          t * (knot_slope(knots, count, segment + 1) * width - rise);
            values[n] -= from.level + t * rise + t * (1 - t) * bend;
        }
    }
}

/* Of what is left when the median is taken from each beat. Medians of the distances are not moved
 * by the neighbouring beats of an irregular rhythm. */
static double measure_noise(const IsoClip *median, guint lead, const float *values, int length,
                            const int *positions, int count)
{
    const double rms_per_median = 1.48;
    int from = -iso_samples_in(NOISE_BEFORE_MS, median->rate_hz);
    int to = iso_samples_in(NOISE_AFTER_MS, median->rate_hz);
    int lag = iso_samples_in(NOISE_LAG_MS, median->rate_hz);
    const float *shape = iso_clip_lead(median, lead) - median->first;
    g_autofree float *distances = g_new(float, (gsize)count *(to - from));
    g_autofree float *changes = g_new(float, (gsize)count *(to - from));
    int taken = 0;
    for (int i = 0; i < count; i++) {
        const float *beat = values + positions[i];
        for (int n = MAX(from, -positions[i]); n < MIN(to, length - lag - positions[i]); n += lag) {
            distances[taken] = fabsf(beat[n] - shape[n]);
            changes[taken++] = fabsf(beat[n] - shape[n] - beat[n + lag] + shape[n + lag]);
        }
    }
    return rms_per_median * fmax(iso_series_quantile(changes, taken, 0.5) / G_SQRT2,
                                 iso_series_quantile(distances, taken, 0.5) * SLOW_NOISE_WEIGHT);
}

/* Returns the lead's noise. */
static double average_lead(const IsoClip *clip, guint lead, const GArray *members, int knot_offset,
                           IsoClip *median)
{
    g_autofree float *values = g_memdup2(iso_clip_lead(clip, lead), clip->length * sizeof(float));
    g_autofree Knot *knots = g_new(Knot, members->len);
    g_autofree int *positions = g_new(int, members->len);
    int half = iso_samples_in(KNOT_MS / 2.0, clip->rate_hz);
    int count = 0;
    for (guint i = 0; i < members->len; i++) {
        int position = g_array_index(members, Member, i).position;
        int at = position + knot_offset;
        double level = iso_series_mean(values, clip->length, at - half, at + half - 1);
        if (!isnan(level) && (count == 0 || at > knots[count - 1].position)) {
            knots[count] = (Knot){at, level};
            positions[count++] = position;
        }
    }
    if (count > 0)
        subtract_baseline(values, clip->length, knots, count);

    g_autofree float *column = g_new(float, members->len);
    for (int n = 0; n < median->length; n++) {
        for (int i = 0; i < count; i++) {
            gint64 at = positions[i] + median->first + n;
            column[i] = at >= 0 && at < clip->length ? values[at] : NAN;
        }
        iso_clip_lead(median, lead)[n] = iso_series_quantile(column, count, 0.5);
    }
    return measure_noise(median, lead, values, clip->length, positions, count);
}

gboolean iso_average_beats(const IsoClip *clip, const GArray *beats, double rr_ms,
                           IsoAverage *average)
{
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(Member));
    char label = dominant_label(beats);
    for (guint i = 0; i < beats->len; i++) {
        Member member = {.beat = g_array_index(beats, IsoBeat, i)};
        member.position = (int)lround(iso_clip_position(clip, member.beat.time_us));
        if (member.beat.label == label)
            g_array_append_val(members, member);
    }
    align(clip, members);
    if (members->len == 0)
        return FALSE;

    int before = iso_samples_in(BEFORE_MS, clip->rate_hz);
    int after = iso_samples_in(rr_ms > SLOW_RR_MS ? SLOW_AFTER_MS : AFTER_MS, clip->rate_hz);
    average->median = iso_clip_new(clip->rate_hz, -before, before + after, clip->lead_count);
    average->noise = g_new(double, clip->lead_count);
    int knot_offset = find_knot_offset(clip, members);
    for (guint lead = 0; lead < clip->lead_count; lead++)
        average->noise[lead] = average_lead(clip, lead, members, knot_offset, average->median);
    average->beats = iso_beats_new();
    for (guint i = 0; i < members->len; i++)
        g_array_append_val(average->beats, g_array_index(members, Member, i).beat);
    return TRUE;
}

void iso_average_clear(IsoAverage *average)
{
    g_clear_pointer(&average->median, iso_clip_free);
    g_clear_pointer(&average->beats, g_array_unref);
    g_clear_pointer(&average->noise, g_free);
}
