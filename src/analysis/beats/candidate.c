#include "analysis/beats/candidate.h"

#include "analysis/beats/numbers.h"
#include "analysis/beats/vector.h"

enum {
    PEAK_REACH = 6,
    CENTRE_REACH = 3,
    /* The outline: every slope of the QRS, then coarser slopes and heights around it. It ends
     * soon enough after the beat for live use. */
    FINE_SLOPES = 24,
    COARSE_TICKS = 3,
    SLOPES_BEFORE = 11,
    SLOPES_AFTER = 5,
    HEIGHT_TICKS = 5,
    HEIGHTS_BEFORE = 11,
    HEIGHTS_AFTER = 5,
    WAVEFORM_INPUTS = FINE_SLOPES + SLOPES_BEFORE + SLOPES_AFTER + HEIGHTS_BEFORE + HEIGHTS_AFTER,
    BATCH = 32,
};

/* As a share of a typical beat's height. */
#define MIN_HEIGHT 0.09F
/* No context makes a beat of what scores less. */
#define HOPELESS_SCORE (-5.5F)

ISO_VECTORISED static void mark_peaks(const float *blend, int length, guint8 *restrict marks)
{
    for (int i = 0; i < length; i++) {
        float before = MIN_HEIGHT;
        float after = 0;
#pragma GCC unroll 8
        for (int k = 1; k <= PEAK_REACH; k++) {
            before = MAX(before, blend[i - k]);
            after = MAX(after, blend[i + k]);
        }
        marks[i] = (blend[i] > before) & (blend[i] >= after);
    }
}

GArray *iso_candidates_find(const IsoEnvelope *envelope)
{
    int length = envelope->excerpt->length;
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(IsoCandidate));
    g_autofree guint8 *marks = g_new0(guint8, length);
    mark_peaks(envelope->blend, length, marks);
    for (const guint8 *mark = marks; (mark = memchr(mark, 1, marks + length - mark)); mark++) {
        IsoCandidate candidate = {.tick = (int)(mark - marks)};
        g_array_append_val(candidates, candidate);
    }
    return candidates;
}

ISO_VECTORISED static void describe_waveform(const float *values, const float *envelope, float gain,
                                             float *restrict inputs)
{
    float *next = inputs;
    for (int i = -FINE_SLOPES / 2; i < FINE_SLOPES / 2; i++)
        *next++ = (values[i + 1] - values[i]) * gain;
    for (int i = 0; i < SLOPES_BEFORE; i++) {
        const float *end = values - FINE_SLOPES / 2 - i * COARSE_TICKS;
        *next++ = (end[0] - end[-COARSE_TICKS]) * gain;
    }
    for (int i = 0; i < SLOPES_AFTER; i++) {
        const float *start = values + FINE_SLOPES / 2 + i * COARSE_TICKS;
        *next++ = (start[COARSE_TICKS] - start[0]) * gain;
    }
    for (int i = 1; i <= HEIGHTS_BEFORE; i++)
        *next++ = envelope[-i * HEIGHT_TICKS] * 2 * fabsf(gain);
    for (int i = 1; i <= HEIGHTS_AFTER; i++)
        *next++ = envelope[i * HEIGHT_TICKS] * 2 * fabsf(gain);
#pragma GCC unroll 1
    for (int i = 0; i < WAVEFORM_INPUTS; i++)
        inputs[i] = 2 * iso_squash(inputs[i]);
}

static void describe(const IsoEnvelope *envelope, int lead, int tick, const IsoLeadState *state,
                     float blend, float inputs[ISO_OUTLINE_INPUTS])
{
    const IsoLeadEnvelope *source = &envelope->leads[lead];
    const IsoExcerpt *excerpt = envelope->excerpt;
    int centre = tick;
    float largest = 0;
    for (int i = tick - CENTRE_REACH; i <= tick + CENTRE_REACH; i++) {
        float size = fabsf(source->band[i]);
        centre = size > largest ? i : centre;
        largest = MAX(largest, size);
    }

    /* The largest deflection is turned upwards, so that polarity cannot matter. */
    float height = source->envelope[tick];
    float gain = copysignf(0.5F, source->band[centre]) / (height + 0.05F * state->level);
    describe_waveform(excerpt->leads[lead].values + centre, source->envelope + tick, gain, inputs);

    const guint8 *lost = excerpt->leads[lead].lost;
    int before = tick - 2 * PEAK_REACH;
    int after = tick + 2 * PEAK_REACH;
    const float scalars[] = {
        2 * iso_contrast(height, state->level),
        2 * iso_contrast(height, 0.3F * state->level),
        2 * iso_contrast(8 * state->floor, state->level),
        2 * iso_contrast(height, 6 * state->floor),
        2 * iso_contrast(blend, 0.5F),
        2 * iso_contrast(state->weight, 0.1F),
        (float)ABS(centre - tick) / CENTRE_REACH,
        (float)((before < 0 || lost[before]) + (after >= excerpt->length || lost[after])),
    };
    G_STATIC_ASSERT(WAVEFORM_INPUTS + G_N_ELEMENTS(scalars) == ISO_OUTLINE_INPUTS);
    memcpy(inputs + WAVEFORM_INPUTS, scalars, sizeof scalars);
}

void iso_candidate_describe(const IsoEnvelope *envelope, int lead, int tick,
                            float inputs[ISO_OUTLINE_INPUTS])
{
    describe(envelope, lead, tick, iso_envelope_state_at(envelope, lead, tick),
             envelope->blend[tick], inputs);
}

/* The mean of the leads' scores, each by its say. A lost lead has none. */
static float pool_leads(const IsoExcerpt *excerpt, int tick, const float *outputs)
{
    float scores[ISO_MAX_LEADS];
    float says[ISO_MAX_LEADS];
    int count = 0;
    for (int lead = 0; lead < excerpt->lead_count; lead++, outputs += ISO_OUTLINE_OUTPUTS) {
        if (excerpt->leads[lead].lost[tick])
            continue;
        scores[count] = outputs[ISO_OUTLINE_SCORE];
        says[count++] = outputs[ISO_OUTLINE_TRUST];
    }
    if (count == 0)
        return HOPELESS_SCORE;
    iso_softmax(says, count);
    float score = 0;
    for (int i = 0; i < count; i++)
        score += says[i] * scores[i];
    return score;
}

void iso_candidates_score(GArray *candidates, const IsoEnvelope *envelope,
                          const IsoPerceptron *network)
{
    int leads = envelope->excerpt->lead_count;
    g_autofree float *inputs = g_new(float, BATCH *leads *ISO_OUTLINE_INPUTS);
    g_autofree float *outputs = g_new(float, BATCH *leads *ISO_OUTLINE_OUTPUTS);
    IsoCandidate *all = (IsoCandidate *)candidates->data;
    guint kept = 0;
    for (guint first = 0; first < candidates->len; first += BATCH) {
        int count = (int)MIN(BATCH, candidates->len - first);
        for (int i = 0; i < count; i++)
            for (int lead = 0; lead < leads; lead++)
                iso_candidate_describe(envelope, lead, all[first + i].tick,
                                       inputs + (i * leads + lead) * ISO_OUTLINE_INPUTS);
        iso_perceptron_run(network, inputs, count * leads, outputs);
        for (int i = 0; i < count; i++) {
            int tick = all[first + i].tick;
            float score =
                pool_leads(envelope->excerpt, tick, outputs + i * leads * ISO_OUTLINE_OUTPUTS);
            if (score > HOPELESS_SCORE)
                all[kept++] = (IsoCandidate){tick, score, score};
        }
    }
    g_array_set_size(candidates, kept);
}

float iso_candidate_score_alone(const IsoEnvelope *envelope, int tick, const IsoPerceptron *network)
{
    int leads = envelope->excerpt->lead_count;
    float inputs[ISO_MAX_LEADS * ISO_OUTLINE_INPUTS];
    float outputs[ISO_MAX_LEADS * ISO_OUTLINE_OUTPUTS];
    for (int lead = 0; lead < leads; lead++) {
        IsoLeadState state = iso_envelope_state_for(envelope, lead, tick);
        describe(envelope, lead, tick, &state, 1, inputs + lead * ISO_OUTLINE_INPUTS);
    }
    iso_perceptron_run(network, inputs, leads, outputs);
    return pool_leads(envelope->excerpt, tick, outputs);
}

GArray *iso_candidates_choose(const GArray *candidates)
{
    GArray *chosen = g_array_sized_new(FALSE, FALSE, sizeof(IsoCandidate), candidates->len);
    for (guint i = 0; i < candidates->len; i++) {
        const IsoCandidate *candidate = &g_array_index(candidates, IsoCandidate, i);
        IsoCandidate *last =
            chosen->len > 0 ? &g_array_index(chosen, IsoCandidate, chosen->len - 1) : NULL;
        if (candidate->score <= 0)
            continue;
        if (!last || candidate->tick - last->tick >= ISO_REFRACTORY_TICKS)
            g_array_append_val(chosen, *candidate);
        else if (candidate->score > last->score)
            *last = *candidate;
    }
    return chosen;
}
