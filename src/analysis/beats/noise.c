#include "analysis/beats/noise.h"

#include "analysis/beats/loss.h"
#include "analysis/beats/numbers.h"
#include "analysis/beats/silence.h"
#include "analysis/beats/vector.h"

enum {
    /* Doubt is summed over this many blocks on each side. */
    DOUBT_REACH = 9,
    /* Readable stretches shorter than this are given up with the noise around them. */
    ISLAND_TICKS = 150,
    /* A QRS and its T wave lie within these times of a beat's tick. */
    QRS_ONSET_TICKS = 10,
    T_END_TICKS = 40,
    /* Periods of 333 and 143 a minute, and the ticks over which they are sought. */
    FASTEST_FLUTTER = 18,
    SLOWEST_FLUTTER = 42,
    FLUTTER_WINDOW = 200,
};

/* The log odds of a beat whose height others are judged by. */
#define SURE_SCORE 4
/* In candidates that could as well be beats as not. */
#define MAX_DOUBT 1.6F
/* Past this score a candidate adds next to no doubt. */
#define DOUBTLESS_SCORE 5
/* A lead of more weight is readable, whatever the detector thinks of the beats in it. */
#define NOISY_WEIGHT 0.2F
#define MIN_FLUTTER_LIKENESS 0.55F

G_STATIC_ASSERT((FLUTTER_WINDOW + SLOWEST_FLUTTER) / 2 + 3 <= ISO_EXCERPT_PAD);

float iso_noise_find_beat_level(const IsoEnvelope *envelope, int lead, const GArray *beats)
{
    g_autofree float *heights = g_new(float, beats->len + 1);
    int count = 0;
    for (guint i = 0; i < beats->len; i++) {
        const IsoCandidate *beat = &g_array_index(beats, IsoCandidate, i);
        if (beat->score > SURE_SCORE && !envelope->excerpt->leads[lead].lost[beat->tick])
            heights[count++] = envelope->leads[lead].envelope[beat->tick];
    }
    /* The longer the excerpt, the more artefacts may have passed for beats. */
    int needed = 2 + MIN(2, envelope->excerpt->length / (20 * ISO_TICKS_PER_S));
    return count >= needed && envelope->leads[lead].clean_level > 0
               ? iso_quantile(heights, count, 0.5F)
               : 0;
}

/* Whether a lead repeats itself at the rate of a ventricular tachycardia or flutter. */
ISO_VECTORISED static gboolean oscillates(const float *values)
{
    float slopes[FLUTTER_WINDOW + SLOWEST_FLUTTER];
    const float *first = values - G_N_ELEMENTS(slopes) / 2;
    for (int i = 0; i < (int)G_N_ELEMENTS(slopes); i++)
        slopes[i] = first[i + 3] - first[i - 3];
    float energy = iso_dot(slopes, slopes, FLUTTER_WINDOW);
    for (int lag = FASTEST_FLUTTER; lag <= SLOWEST_FLUTTER; lag++) {
        const float *later = slopes + lag;
        if (2 * iso_dot(slopes, later, FLUTTER_WINDOW) >
            MIN_FLUTTER_LIKENESS * (energy + iso_dot(later, later, FLUTTER_WINDOW)))
            return TRUE;
    }
    return FALSE;
}

/* Flutter has no quiet baseline and no clear complexes, yet is the last thing to call noise.
 * `*cursor` is a place among the beats, and only moves on. */
static gboolean is_flutter(const IsoExcerpt *excerpt, int tick, const GArray *beats, guint *cursor)
{
    const IsoCandidate *all = (IsoCandidate *)beats->data;
    while (*cursor < beats->len && all[*cursor].tick < tick - FLUTTER_WINDOW / 2)
        (*cursor)++;
    guint last = *cursor + FLUTTER_WINDOW / SLOWEST_FLUTTER - 1;
    if (last >= beats->len || all[last].tick > tick + FLUTTER_WINDOW / 2)
        return FALSE;
    for (int lead = 0; lead < excerpt->lead_count; lead++)
        if (oscillates(excerpt->leads[lead].values + tick))
            return TRUE;
    return FALSE;
}

static void add_doubts(const IsoEnvelope *envelope, const GArray *candidates, const GArray *beats,
                       GArray *spans)
{
    g_autofree float *doubts = g_new0(float, envelope->block_count);
    for (guint i = 0; i < candidates->len; i++) {
        const IsoCandidate *candidate = &g_array_index(candidates, IsoCandidate, i);
        if (fabsf(candidate->score) > DOUBTLESS_SCORE)
            continue;
        float probability = iso_sigmoid(candidate->score);
        int block = candidate->tick / ISO_BLOCK_TICKS;
        for (int k = MAX(0, block - DOUBT_REACH);
             k <= MIN(envelope->block_count - 1, block + DOUBT_REACH); k++)
            doubts[k] += 4 * probability * (1 - probability);
    }
    guint cursor = 0;
    for (int block = 0; block < envelope->block_count; block++) {
        gboolean noisy = doubts[block] > MAX_DOUBT;
        for (int lead = 0; lead < envelope->excerpt->lead_count && noisy; lead++)
            noisy = envelope->leads[lead].blocks[block].weight < NOISY_WEIGHT;
        if (noisy && !is_flutter(envelope->excerpt, block * ISO_BLOCK_TICKS, beats, &cursor))
            iso_excerpt_add_span(envelope->excerpt, block * ISO_BLOCK_TICKS,
                                 (block + 1) * ISO_BLOCK_TICKS, spans);
    }
}

static void close_islands(GArray *spans)
{
    iso_spans_normalise(spans);
    IsoSpan *all = (IsoSpan *)spans->data;
    for (guint i = 1; i < spans->len; i++)
        if (all[i].start_us - all[i - 1].end_us < ISLAND_TICKS * ISO_TICK_US)
            all[i - 1].end_us = all[i].start_us;
}

GArray *iso_noise_find(const IsoEnvelope *envelope, const GArray *candidates, const GArray *beats)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    add_doubts(envelope, candidates, beats, spans);
    float levels[ISO_MAX_LEADS];
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++) {
        levels[lead] = iso_noise_find_beat_level(envelope, lead, beats);
        if (levels[lead] == 0)
            levels[lead] = envelope->excerpt->leads[lead].earlier_level;
    }
    iso_silence_add_spans(envelope, beats, levels, spans);
    close_islands(spans);
    iso_loss_add_spans(envelope->excerpt, (int)beats->len, spans);
    iso_spans_normalise(spans);
    return spans;
}

void iso_noise_add_complexes(const IsoExcerpt *excerpt, const GArray *ticks, GArray *spans)
{
    g_autoptr(GArray) own = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    for (guint i = 0; i < ticks->len; i++) {
        int tick = g_array_index(ticks, int, i);
        iso_excerpt_add_span(excerpt, tick - QRS_ONSET_TICKS, tick + T_END_TICKS, own);
    }
    close_islands(own);
    iso_spans_normalise(g_array_append_vals(spans, own->data, own->len));
}
