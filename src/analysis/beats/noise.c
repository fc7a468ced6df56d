#include "analysis/beats/noise.h"

#include "analysis/beats/numbers.h"
#include "analysis/beats/vector.h"

enum {
    /* A longer time without a beat is either a pause or unreadable. */
    SILENCE_TICKS = 180,
    /* A beat's own waves reach this far into the silence. */
    T_WAVE_TICKS = 55,
    ONSET_TICKS = 25,
    /* Doubt is summed over this many blocks on each side. */
    DOUBT_REACH = 9,
    /* Readable stretches shorter than this are given up with the noise around them. */
    ISLAND_TICKS = 150,
    /* Periods of 333 and 143 a minute, and the ticks over which they are sought. */
    FASTEST_FLUTTER = 18,
    SLOWEST_FLUTTER = 42,
    FLUTTER_WINDOW = 200,
};

/* As shares of the height of beats: more than P waves and a living baseline reach. */
#define MAX_QUIET_PEAK 0.55F
#define MAX_QUIET_MEAN 0.2F
/* More hum than this means an electrode that has come off. */
#define MAX_QUIET_RIPPLE 0.8F
#define SURE_SCORE 4
/* In candidates that could as well be beats as not. */
#define MAX_DOUBT 1.6F
/* Past this score a candidate adds next to no doubt. */
#define DOUBTLESS_SCORE 5
/* A lead of more weight is readable, whatever the detector thinks of the beats in it. */
#define NOISY_WEIGHT 0.2F
#define MIN_FLUTTER_LIKENESS 0.55F

G_STATIC_ASSERT((FLUTTER_WINDOW + SLOWEST_FLUTTER) / 2 + 3 <= ISO_EXCERPT_PAD);

static void add_span(const IsoExcerpt *excerpt, int from, int to, GArray *spans)
{
    IsoSpan span = {iso_excerpt_time_at(excerpt, MAX(0, from)),
                    iso_excerpt_time_at(excerpt, MIN(excerpt->length, to))};
    g_array_append_val(spans, span);
}

static gboolean is_lost(const IsoExcerpt *excerpt, int tick)
{
    for (int lead = 0; lead < excerpt->lead_count; lead++)
        if (!excerpt->leads[lead].lost[tick])
            return FALSE;
    return TRUE;
}

static void add_losses(const IsoExcerpt *excerpt, GArray *spans)
{
    if (!memchr(excerpt->leads[0].lost, 1, excerpt->length))
        return;
    for (int start = 0; start < excerpt->length; start++) {
        int end = start;
        while (end < excerpt->length && is_lost(excerpt, end))
            end++;
        if (end > start)
            add_span(excerpt, start, end, spans);
        start = end;
    }
}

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

/* Whether at least half of the leads that have shown beats would show one here too. */
static gboolean is_quiet(const IsoEnvelope *envelope, const float *levels, int from, int to)
{
    int quiet = 0;
    int restless = 0;
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++) {
        const IsoExcerptLead *source = &envelope->excerpt->leads[lead];
        float peak = 0;
        float sum = 0;
        float ripple = 0;
        int live = 0;
        for (int tick = from; tick < to; tick++) {
            if (source->lost[tick])
                continue;
            peak = MAX(peak, envelope->leads[lead].envelope[tick]);
            sum += envelope->leads[lead].envelope[tick];
            ripple += source->ripples[tick / ISO_BLOCK_TICKS];
            live++;
        }
        if (levels[lead] == 0 || live < (to - from) / 2)
            continue;
        float total = levels[lead] * (float)live;
        if (peak < MAX_QUIET_PEAK * levels[lead] && sum < MAX_QUIET_MEAN * total &&
            ripple < MAX_QUIET_RIPPLE * total)
            quiet++;
        else
            restless++;
    }
    return quiet > 0 && quiet >= restless;
}

/* Judged piece by piece, so that one artefact does not hide all of a long asystole. */
static void add_restless_silence(const IsoEnvelope *envelope, const float *levels, int start,
                                 int end, GArray *spans)
{
    int from = start + T_WAVE_TICKS;
    int length = end - ONSET_TICKS - from;
    int pieces = MAX(1, length / SILENCE_TICKS);
    for (int i = 0; i < pieces; i++) {
        int piece_from = from + length * i / pieces;
        int piece_to = from + length * (i + 1) / pieces;
        if (!is_quiet(envelope, levels, piece_from, piece_to))
            add_span(envelope->excerpt, i == 0 ? start + ONSET_TICKS : piece_from, piece_to, spans);
    }
}

static void add_silences(const IsoEnvelope *envelope, const GArray *beats, GArray *spans)
{
    float levels[ISO_MAX_LEADS];
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++) {
        levels[lead] = iso_noise_find_beat_level(envelope, lead, beats);
        if (levels[lead] == 0)
            levels[lead] = envelope->excerpt->leads[lead].earlier_level;
    }
    int length = envelope->excerpt->length;
    int start = -T_WAVE_TICKS;
    for (guint i = 0; i <= beats->len; i++) {
        int end =
            i < beats->len ? g_array_index(beats, IsoCandidate, i).tick : length + ONSET_TICKS;
        if (end - start >= SILENCE_TICKS)
            add_restless_silence(envelope, levels, start, end, spans);
        start = end;
    }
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
            add_span(envelope->excerpt, block * ISO_BLOCK_TICKS, (block + 1) * ISO_BLOCK_TICKS,
                     spans);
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
    add_silences(envelope, beats, spans);
    close_islands(spans);
    add_losses(envelope->excerpt, spans);
    iso_spans_normalise(spans);
    return spans;
}
