#include "analysis/episodes/irregularity.h"

enum {
    TRAITS = ISO_IRREGULARITY_TRAITS,
    FEATURES = ISO_IRREGULARITY_FEATURES,
    /* Reaches, in intervals to either side. */
    SHORT_REACH = 6,
    LONG_REACH = 24,
    LIKENESS_REACH = 16,
    MARGIN = LONG_REACH + LIKENESS_REACH + 4,
    FEWEST_INTERVALS = 12,
    HIDDEN = 16,
    CHUNK = ISO_IRREGULARITY_CHUNK,
    /* Intervals that the compiler handles side by side. */
    LANES = 16,
};

/* Longer intervals are pauses or missed beats, and say nothing of the atria. */
#define LONGEST_INTERVAL_S 3.0F

typedef struct {
    float input[FEATURES][HIDDEN];
    float bias[HIDDEN];
    float output[HIDDEN];
    float offset;
} Network;

static const Network network = {
#include "af-intervals.inc"
};

static gboolean is_conducted(const IsoBeat *beat)
{
    return beat->label != ISO_BEAT_VENTRICULAR && beat->label != ISO_BEAT_FUSION;
}

static guint mirror(gint64 index, guint count)
{
    gint64 folded = ABS(index) % (2 * (gint64)count - 2);
    return (guint)(folded < count ? folded : 2 * (gint64)count - 2 - folded);
}

void iso_conducted_init(IsoConducted *self, const IsoRrSeries *intervals)
{
    self->count = 0;
    self->beats = g_new(guint, intervals->count + 1);
    self->log_rr = g_new(float, intervals->count + 2 * MARGIN + LANES) + MARGIN;

    for (guint i = 1; i < intervals->count; i++) {
        if (intervals->rr_s[i] <= LONGEST_INTERVAL_S && is_conducted(&intervals->beats[i]) &&
            is_conducted(&intervals->beats[i - 1])) {
            self->beats[self->count] = i;
            self->log_rr[self->count++] = logf(intervals->rr_s[i]);
        }
    }
    if (self->count < FEWEST_INTERVALS) {
        self->count = 0;
        return;
    }
    for (gint64 i = -MARGIN; i < 0; i++)
        self->log_rr[i] = self->log_rr[mirror(i, self->count)];
    for (gint64 i = self->count; i < self->count + MARGIN + LANES; i++)
        self->log_rr[i] = self->log_rr[mirror(i, self->count)];
}

void iso_conducted_clear(IsoConducted *self)
{
    g_free(self->beats);
    g_free(self->log_rr - MARGIN);
}

/* From 0 to 1; a half at `scale`. */
static inline float saturate(float difference, float scale)
{
    return difference * difference / (difference * difference + scale * scale);
}

static inline float smaller(float a, float b)
{
    return a < b ? a : b;
}

/* Ectopy repeats its pairs and triples of intervals, and fibrillation does not: finds how near the
 * nearest repeat comes to each of LANES intervals. */
static void find_repeats(const float *restrict x, float *restrict single, float *restrict pair,
                         float *restrict triple)
{
    for (int i = 0; i < LANES; i++) {
        single[i] = 0;
        pair[i] = triple[i] = 1;
    }
    for (int lag = -LIKENESS_REACH; lag <= LIKENESS_REACH; lag++) {
        if (lag == 0)
            continue;
        for (int i = 0; i < LANES; i++) {
            float before = fabsf(x[i - 1] - x[i - 1 + lag]);
            float here = fabsf(x[i] - x[i + lag]);
            float after = fabsf(x[i + 1] - x[i + 1 + lag]);
            single[i] += saturate(here, 0.025F);
            pair[i] = smaller(pair[i], here + after);
            triple[i] = smaller(triple[i], before + here + after);
        }
    }
}

/* Differences of logarithms are ratios, so the scales read as shares of an interval. */
static void find_traits(const float *x, float (*traits)[TRAITS])
{
    float single[LANES];
    float pair[LANES];
    float triple[LANES];
    find_repeats(x, single, pair, triple);

    for (int i = 0; i < LANES; i++) {
        float step = x[i] - x[i - 1];
        float next_step = x[i + 1] - x[i];
        float *trait = traits[i];
        *trait++ = x[i];
        *trait++ = saturate(step, 0.025F);
        *trait++ = saturate(step, 0.08F);
        *trait++ = saturate(step, 0.3F);
        *trait++ = saturate(x[i] - x[i - 2], 0.05F);
        *trait++ = saturate(x[i] - x[i - 3], 0.05F);
        /* Breathing sways the rate smoothly. */
        *trait++ = saturate(next_step - step, 0.08F);
        /* A premature beat: short, then long. */
        *trait++ = step < 0 && next_step > -step ? saturate(step, 0.15F) : 0;
        *trait++ = step * next_step < 0 ? 1 : 0;
        *trait++ = single[i] / (2 * LIKENESS_REACH);
        *trait++ = saturate(pair[i], 0.04F);
        *trait = saturate(triple[i], 0.1F);
    }
}

void iso_irregularity_describe(const IsoConducted *conducted, guint first, guint count,
                               float *features)
{
    static const int reaches[] = {SHORT_REACH, LONG_REACH};
    guint rows = count + 2 * LONG_REACH;
    /* Row i comes to hold the sum of the traits before it. */
    g_autofree float(*sums)[TRAITS] = g_malloc0_n(rows + 1 + LANES, sizeof *sums);

    for (guint i = 0; i < rows; i += LANES)
        find_traits(conducted->log_rr + first + i - LONG_REACH, sums + i + 1);
    for (guint i = 0; i < rows; i++) {
        for (int k = 0; k < TRAITS; k++)
            sums[i + 1][k] += sums[i][k];
    }

    for (guint i = LONG_REACH; i < count + LONG_REACH; i++) {
        for (gsize r = 0; r < G_N_ELEMENTS(reaches); r++) {
            float share = 1.0F / (float)(2 * reaches[r] + 1);
            for (int k = 0; k < TRAITS; k++)
                *features++ = (sums[i + reaches[r] + 1][k] - sums[i - reaches[r]][k]) * share;
        }
    }
}

static float evaluate(const float *features)
{
    float hidden[HIDDEN];
    memcpy(hidden, network.bias, sizeof hidden);
    for (int i = 0; i < FEATURES; i++) {
        for (int k = 0; k < HIDDEN; k++)
            hidden[k] += network.input[i][k] * features[i];
    }

    float sum = network.offset;
    for (int k = 0; k < HIDDEN; k++)
        sum += network.output[k] * hidden[k] / (1 + fabsf(hidden[k]));
    return sum;
}

typedef struct {
    const IsoConducted *conducted;
    float *log_odds;
} Scoring;

static gboolean score_chunk(gint64 chunk, gpointer data, GError **error)
{
    const Scoring *scoring = data;
    guint first = (guint)chunk * CHUNK;
    guint count = MIN(CHUNK, scoring->conducted->count - first);
    g_autofree float *features = g_new(float, count *FEATURES);

    iso_irregularity_describe(scoring->conducted, first, count, features);
    for (guint i = 0; i < count; i++)
        scoring->log_odds[first + i] = evaluate(features + i * FEATURES);
    return TRUE;
}

gboolean iso_irregularity_score(const IsoConducted *conducted, float *log_odds, const IsoJob *job,
                                GError **error)
{
    Scoring scoring = {conducted, log_odds};
    return iso_parallel_for((conducted->count + CHUNK - 1) / CHUNK, score_chunk, &scoring, job,
                            error);
}
