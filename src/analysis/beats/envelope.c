#include "analysis/beats/envelope.h"

#include "analysis/beats/numbers.h"
#include "analysis/beats/vector.h"

enum {
    BAND_LAG = 3,
    SMOOTHING_REACH = 6,
    /* Blocks on each side that hold a beat at 30 a minute. */
    BEAT_REACH = 3,
    FLOOR_REACH = 2,
    /* The level is a median over spans of blocks, and is renewed once a span. */
    SPAN_BLOCKS = 3,
    LEVEL_REACH = 5,
    MIN_CLEAN_SPANS = 2,
};

/* Beats stand this far over the floor in a clean lead; plain noise reaches about half of it. */
#define CLEAN_RATIO 8.0F
/* Past this ratio a lead gains no more weight. */
#define PERFECT_RATIO 20.0F
/* In a pause the level stays at this share of the clean beats', so that P waves remain small. */
#define PAUSE_LEVEL_SHARE 0.4F
/* In steps: what is smaller is the converter's own noise. */
#define MIN_LEVEL 1.5F
#define MIN_FLOOR 0.05F
/* One lead's artefact counts for no more than this many beats' height. */
#define MAX_HEIGHT 3.0F

ISO_VECTORISED static void filter(const float *restrict values, int length, float *restrict band,
                                  float *restrict envelope)
{
    for (int i = -ISO_EXCERPT_PAD + BAND_LAG; i < length + ISO_EXCERPT_PAD - BAND_LAG; i++)
        band[i] = values[i] - (values[i - BAND_LAG] + values[i + BAND_LAG]) / 2;

    const float total = (SMOOTHING_REACH + 1) * (SMOOTHING_REACH + 1);
    for (int i = -ISO_BLOCK_TICKS; i < length + ISO_BLOCK_TICKS; i++) {
        float sum = 0;
#pragma GCC unroll 16
        for (int k = -SMOOTHING_REACH; k <= SMOOTHING_REACH; k++)
            sum += (float)(SMOOTHING_REACH + 1 - ABS(k)) / total * band[i + k] * band[i + k];
        envelope[i] = sqrtf(sum);
    }
}

/* Floats that are not negative sort as their bits do, and integers have a vector minimum that
 * the compiler may use in any order. */
typedef gint32 __attribute__((may_alias)) FloatBits;

ISO_VECTORISED static void find_extremes(const FloatBits *envelope, int block_count,
                                         FloatBits *restrict lows, FloatBits *restrict highs)
{
    for (int block = 0; block < block_count; block++, envelope += ISO_BLOCK_TICKS) {
        gint32 low = G_MAXINT32;
        gint32 high = 0;
#pragma GCC unroll 1
        for (int i = 0; i < ISO_BLOCK_TICKS; i++) {
            low = MIN(low, envelope[i]);
            high = MAX(high, envelope[i]);
        }
        lows[block] = low;
        highs[block] = high;
    }
}

/* For each block, the highest value within a beat's reach, or 0 if most of the block is lost. */
static void find_floors_and_peaks(const IsoExcerptLead *lead, int length, int block_count,
                                  IsoLeadEnvelope *out, float *peaks)
{
    g_autofree float *lows = g_new(float, block_count);
    g_autofree float *highs = g_new(float, block_count);
    find_extremes((FloatBits *)out->envelope, block_count, (FloatBits *)lows, (FloatBits *)highs);
    /* The padding is flat, so a last block that reaches into it has no true minimum. */
    if (block_count > 1)
        lows[block_count - 1] = lows[block_count - 2];

    for (int block = 0; block < block_count; block++) {
        float sum = 0;
        for (int k = block - FLOOR_REACH; k <= block + FLOOR_REACH; k++)
            sum += lows[CLAMP(k, 0, block_count - 1)];
        out->blocks[block].floor = MAX(MIN_FLOOR, sum / (2 * FLOOR_REACH + 1));

        float peak = 0;
        for (int k = MAX(0, block - BEAT_REACH); k <= MIN(block_count - 1, block + BEAT_REACH); k++)
            peak = MAX(peak, highs[k]);
        int first = block * ISO_BLOCK_TICKS;
        gboolean lost = lead->lost[first] && lead->lost[MIN(length, first + ISO_BLOCK_TICKS) - 1];
        peaks[block] = lost ? 0 : peak;
    }
}

/* Where P waves alone fill most of the time, the beats are the few high peaks. But those may also
 * be artefacts, so they can raise the level only so far. */
static float find_clean_level(const float *peaks, int count)
{
    IsoSorted sorted;
    iso_sorted_init(&sorted, peaks, count);
    float common = iso_sorted_at(&sorted, 0.7F);
    return CLAMP(0.7F * iso_sorted_at(&sorted, 0.92F), common, 8 * common);
}

static void find_levels(const IsoExcerptLead *lead, const float *peaks, int block_count,
                        IsoLeadEnvelope *out)
{
    int span_count = MAX(1, (block_count + SPAN_BLOCKS - 1) / SPAN_BLOCKS);
    g_autofree float *live = g_new(float, span_count);
    g_autofree float *clean = g_new(float, span_count);
    g_autofree int *live_before = g_new(int, span_count);
    int live_count = 0;
    int clean_count = 0;
    for (int span = 0; span < span_count; span++) {
        int block = MIN(block_count - 1, span * SPAN_BLOCKS + SPAN_BLOCKS / 2);
        live_before[span] = live_count;
        if (peaks[block] > 0)
            live[live_count++] = peaks[block];
        if (peaks[block] > MAX(MIN_LEVEL, CLEAN_RATIO * out->blocks[block].floor))
            clean[clean_count++] = peaks[block];
    }
    if (clean_count >= MIN_CLEAN_SPANS)
        out->clean_level = find_clean_level(clean, clean_count);

    float lowest = MAX(MIN_LEVEL, PAUSE_LEVEL_SHARE * MAX(out->clean_level, lead->earlier_level));
    int count = MIN(live_count, 2 * LEVEL_REACH + 1);
    for (int span = 0; span < span_count; span++) {
        int first = CLAMP(live_before[span] - LEVEL_REACH, 0, live_count - count);
        float level = iso_quantile(live + first, count, 0.4F);
        for (int k = span * SPAN_BLOCKS; k < MIN(block_count, (span + 1) * SPAN_BLOCKS); k++)
            out->blocks[k].level = MAX(level, lowest);
    }
}

static float weigh(float height, float floor)
{
    float ratio = height / (height + PERFECT_RATIO * floor);
    return ratio * ratio;
}

static void measure_lead(const IsoExcerptLead *lead, int length, int block_count,
                         IsoLeadEnvelope *out)
{
    out->band = iso_padded_new(length);
    out->envelope = iso_padded_new(length);
    out->blocks = g_new(IsoLeadState, block_count);
    filter(lead->values, length, out->band, out->envelope);

    g_autofree float *peaks = g_new(float, block_count);
    find_floors_and_peaks(lead, length, block_count, out, peaks);
    find_levels(lead, peaks, block_count, out);
    for (int block = 0; block < block_count; block++) {
        IsoLeadState *state = &out->blocks[block];
        float height = MIN(peaks[block], state->level);
        /* A lead that has gone quiet is not thereby a good one. */
        state->weight = weigh(height, state->floor) * height / state->level;
    }
}

/* Gains slide from one block's to the next, as a step would make a peak. */
ISO_VECTORISED static void add_to_blend(const IsoLeadEnvelope *lead, const float *total_weights,
                                        int block_count, float *restrict blend)
{
    for (int block = 0; block < block_count; block++) {
        int before = MAX(0, block - 1);
        float old_share = lead->blocks[before].weight / total_weights[before];
        float new_share = lead->blocks[block].weight / total_weights[block];
        float old_gain = 1 / lead->blocks[before].level;
        float new_gain = 1 / lead->blocks[block].level;
        const float *restrict envelope = lead->envelope + block * ISO_BLOCK_TICKS;
#pragma GCC unroll 1
        for (int i = 0; i < ISO_BLOCK_TICKS; i++) {
            float along = (float)i / ISO_BLOCK_TICKS;
            float height = envelope[i] * (old_gain + along * (new_gain - old_gain));
            blend[block * ISO_BLOCK_TICKS + i] += MIN(height, MAX_HEIGHT + height / 16) *
                                                  (old_share + along * (new_share - old_share));
        }
    }
}

IsoEnvelope *iso_envelope_new(const IsoExcerpt *excerpt)
{
    IsoEnvelope *self = g_new0(IsoEnvelope, 1);
    self->excerpt = excerpt;
    self->block_count = (excerpt->length + ISO_BLOCK_TICKS - 1) / ISO_BLOCK_TICKS;
    self->leads = g_new0(IsoLeadEnvelope, excerpt->lead_count);
    for (int lead = 0; lead < excerpt->lead_count; lead++)
        measure_lead(&excerpt->leads[lead], excerpt->length, self->block_count, &self->leads[lead]);

    g_autofree float *total_weights = g_new(float, self->block_count);
    for (int block = 0; block < self->block_count; block++) {
        total_weights[block] = 1e-12F;
        for (int lead = 0; lead < excerpt->lead_count; lead++)
            total_weights[block] += self->leads[lead].blocks[block].weight;
    }
    self->blend = iso_padded_new(excerpt->length);
    memset(self->blend, 0, excerpt->length * sizeof *self->blend);
    for (int lead = 0; lead < excerpt->lead_count; lead++)
        add_to_blend(&self->leads[lead], total_weights, self->block_count, self->blend);
    return self;
}

IsoLeadState iso_envelope_state_for(const IsoEnvelope *envelope, int lead, int tick)
{
    float height = envelope->leads[lead].envelope[tick];
    float floor = iso_envelope_state_at(envelope, lead, tick)->floor;
    gboolean lost = envelope->excerpt->leads[lead].lost[tick];
    return (IsoLeadState){MAX(MIN_LEVEL, height), floor, lost ? 0 : weigh(height, floor)};
}

void iso_envelope_free(IsoEnvelope *envelope)
{
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++) {
        iso_padded_free(envelope->leads[lead].band);
        iso_padded_free(envelope->leads[lead].envelope);
        g_free(envelope->leads[lead].blocks);
    }
    iso_padded_free(envelope->blend);
    g_free(envelope->leads);
    g_free(envelope);
}
