#include "analysis/beats/context.h"

#include "analysis/beats/numbers.h"
#include "analysis/beats/vector.h"

enum {
    QRS_TICKS = 24,
    LAG_REACH = 2,
    LAG_COUNT = 2 * LAG_REACH + 1,
    MODEL_COUNT = 16, /* sure beats that a doubtful one is compared with */
    ODD_COUNT = 6,
    INTERVAL_COUNT = 12,
    RIVAL_TICKS = ISO_REFRACTORY_TICKS,
    NEAR_TICKS = 40,
    CROWD_TICKS = 2 * ISO_TICKS_PER_S,
    LIKENESS_INPUTS = 8,
};

/* Log odds. A sure candidate needs no second look, and a model is fit to be compared with. */
#define SURE_SCORE 6.0F
#define MODEL_SCORE 2.0F
#define NO_SCORE (-8.0F) /* of a rival that is not there */

typedef struct {
    float inputs[LIKENESS_INPUTS];
} Likeness;

struct IsoContext {
    const IsoEnvelope *envelope;
    GArray *candidates;
    GArray *doubtful;
    GArray *likenesses; /* one for each doubtful candidate */
};

/* Gives the best correlation over the lags, and in `match` the same with sizes counted too. */
ISO_VECTORISED static float compare(const IsoEnvelope *envelope, int tick, int other, float *match)
{
    float products[LAG_COUNT] = {0};
    float own_energy = 1e-20F;
    float other_energy = 1e-20F;
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++) {
        const IsoLeadState *state = iso_envelope_state_at(envelope, lead, tick);
        float weight = state->weight / (state->level * state->level);
        const float *own = envelope->leads[lead].band + tick - QRS_TICKS / 2;
        const float *model = envelope->leads[lead].band + other - QRS_TICKS / 2;
        own_energy += weight * iso_dot(own, own, QRS_TICKS);
        other_energy += weight * iso_dot(model, model, QRS_TICKS);
        for (int lag = 0; lag < LAG_COUNT; lag++)
            products[lag] += weight * iso_dot(own + lag - LAG_REACH, model, QRS_TICKS);
    }
    float best = 0;
    for (int lag = 0; lag < LAG_COUNT; lag++)
        best = MAX(best, products[lag]);
    *match = MIN(1, 2 * best / (own_energy + other_energy));
    return MIN(1, best / (sqrtf(own_energy) * sqrtf(other_energy)));
}

/* Spreads the values near 1, where the differences that matter lie. */
static float stretch(float likeness)
{
    return 1 - 3 * sqrtf(1 - likeness);
}

/* Compares with the `limit` nearest of the ticks (int) in `others`; `*cursor` only moves on. */
static void compare_with_near(const IsoEnvelope *envelope, int tick, const GArray *others,
                              int limit, int *cursor, IsoSorted *by_correlation,
                              IsoSorted *by_match)
{
    const int *ticks = (int *)others->data;
    while (*cursor < (int)others->len && ticks[*cursor] < tick)
        (*cursor)++;
    float correlations[MODEL_COUNT];
    float matches[MODEL_COUNT];
    int count = 0;
    int first = MAX(0, MIN(*cursor - limit / 2, (int)others->len - limit));
    for (int i = first; i < (int)others->len && count < limit; i++) {
        if (ABS(ticks[i] - tick) < RIVAL_TICKS)
            continue;
        correlations[count] = compare(envelope, tick, ticks[i], &matches[count]);
        count++;
    }
    iso_sorted_init(by_correlation, correlations, count);
    iso_sorted_init(by_match, matches, count);
}

/* Likely beats, and those of them that are doubtful: an ectopic beat that is rare close by still
 * comes again, which an artefact does not. */
typedef struct {
    GArray *all;
    GArray *odd;
    int all_cursor;
    int odd_cursor;
} Models;

static Likeness measure_likeness(const IsoEnvelope *envelope, int tick, Models *models)
{
    IsoSorted by_correlation;
    IsoSorted by_match;
    IsoSorted odd_by_correlation;
    IsoSorted odd_by_match;
    compare_with_near(envelope, tick, models->all, MODEL_COUNT, &models->all_cursor,
                      &by_correlation, &by_match);
    compare_with_near(envelope, tick, models->odd, ODD_COUNT, &models->odd_cursor,
                      &odd_by_correlation, &odd_by_match);
    return (Likeness){{
        stretch(iso_sorted_at(&by_correlation, 1)),
        stretch(iso_sorted_at(&by_correlation, 0.8F)),
        stretch(iso_sorted_at(&by_correlation, 0.4F)),
        stretch(iso_sorted_at(&by_match, 1)),
        stretch(iso_sorted_at(&by_match, 0.7F)),
        iso_contrast((float)by_match.count, 3),
        stretch(iso_sorted_at(&odd_by_correlation, 1)),
        stretch(iso_sorted_at(&odd_by_match, 0.7F)),
    }};
}

/* Whether the beats around model `index` would be in rhythm without it, as around an artefact. */
static gboolean is_spare(const GArray *models, guint index)
{
    if (index < 2 || index + 2 >= models->len)
        return FALSE;
    const int *at = &g_array_index(models, int, index);
    return (float)(at[1] - at[-1]) < 0.7F * (float)(at[-1] - at[-2] + at[2] - at[1]);
}

IsoContext *iso_context_new(const IsoEnvelope *envelope, GArray *candidates)
{
    IsoContext *self = g_new(IsoContext, 1);
    *self = (IsoContext){envelope, candidates, g_array_new(FALSE, FALSE, sizeof(guint)),
                         g_array_new(FALSE, FALSE, sizeof(Likeness))};
    const IsoCandidate *all = (IsoCandidate *)candidates->data;
    g_autoptr(GArray) models = g_array_sized_new(FALSE, FALSE, sizeof(int), candidates->len);
    for (guint i = 0; i < candidates->len; i++)
        if (all[i].outline_score > MODEL_SCORE)
            g_array_append_val(models, all[i].tick);

    g_autoptr(GArray) odd = g_array_new(FALSE, FALSE, sizeof(int));
    guint passed = 0;
    for (guint i = 0; i < candidates->len; i++) {
        gboolean is_model = all[i].outline_score > MODEL_SCORE;
        if (all[i].outline_score < SURE_SCORE || is_spare(models, passed)) {
            g_array_append_val(self->doubtful, i);
            if (all[i].outline_score > 0)
                g_array_append_val(odd, all[i].tick);
        }
        passed += is_model;
    }

    Models known = {models, odd};
    for (guint i = 0; i < self->doubtful->len; i++) {
        Likeness likeness =
            measure_likeness(envelope, all[g_array_index(self->doubtful, guint, i)].tick, &known);
        g_array_append_val(self->likenesses, likeness);
    }
    return self;
}

void iso_context_free(IsoContext *context)
{
    g_array_unref(context->doubtful);
    g_array_unref(context->likenesses);
    g_free(context);
}

const GArray *iso_context_list_doubtful(const IsoContext *context)
{
    return context->doubtful;
}

static float scale_score(float score)
{
    return 2 * iso_squash(score / 4);
}

/* A beat shows in all leads, and an artefact often in one. */
static float *describe_leads(const IsoEnvelope *envelope, int tick, float *next)
{
    float best_weight = 0;
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++)
        best_weight = MAX(best_weight, iso_envelope_state_at(envelope, lead, tick)->weight);
    float in_best = 0;
    float lowest = G_MAXFLOAT;
    float highest = 0;
    for (int lead = 0; lead < envelope->excerpt->lead_count; lead++) {
        const IsoLeadState *state = iso_envelope_state_at(envelope, lead, tick);
        float height = envelope->leads[lead].envelope[tick] / state->level;
        in_best = state->weight == best_weight ? height : in_best;
        highest = MAX(highest, height);
        if (state->weight >= best_weight / 8)
            lowest = MIN(lowest, height);
    }
    *next++ = 2 * iso_contrast(envelope->blend[tick], 0.6F);
    *next++ = 2 * iso_contrast(best_weight, 0.1F);
    *next++ = 2 * iso_contrast(in_best, 0.6F);
    *next++ = 2 * iso_contrast(lowest, 0.4F);
    *next++ = 2 * iso_contrast(highest, 1);
    return next;
}

/* The strongest candidates close by, and how much doubt there is around. */
static float *describe_rivals(const IsoContext *self, int index, float *next)
{
    const IsoCandidate *all = (IsoCandidate *)self->candidates->data;
    float doubt = 0;
    for (int step = -1; step <= 1; step += 2) {
        float rival = NO_SCORE;
        float near = NO_SCORE;
        for (int i = index + step; i >= 0 && i < (int)self->candidates->len; i += step) {
            int distance = ABS(all[i].tick - all[index].tick);
            if (distance > CROWD_TICKS)
                break;
            if (distance < RIVAL_TICKS)
                rival = MAX(rival, all[i].score);
            else if (distance < NEAR_TICKS)
                near = MAX(near, all[i].score);
            doubt += 1 / (1 + all[i].outline_score * all[i].outline_score / 4);
        }
        *next++ = scale_score(rival);
        *next++ = scale_score(near);
    }
    *next++ = 2 * iso_contrast(doubt, 1);
    return next;
}

/* The median interval between the chosen beats near beat `around`, and its spread. */
static float find_usual_interval(const GArray *chosen, int around, float *spread)
{
    const IsoCandidate *beats = (IsoCandidate *)chosen->data;
    float intervals[INTERVAL_COUNT];
    int count = CLAMP((int)chosen->len - 1, 0, INTERVAL_COUNT);
    int first = MAX(0, MIN(around - INTERVAL_COUNT / 2, (int)chosen->len - 1 - count));
    for (int i = 0; i < count; i++)
        intervals[i] = (float)(beats[first + i + 1].tick - beats[first + i].tick);
    float usual = count > 0 ? iso_quantile(intervals, count, 0.5F) : ISO_USUAL_INTERVAL_TICKS;
    for (int i = 0; i < count; i++)
        intervals[i] = fabsf(intervals[i] - usual);
    *spread = count > 2 ? iso_quantile(intervals, count, 0.6F) / usual : 1;
    return usual;
}

/* `after` is the first chosen beat that lies clearly after the candidate. */
static float *describe_rhythm(const IsoContext *self, int tick, const GArray *chosen, int after,
                              float *next)
{
    const IsoCandidate *beats = (IsoCandidate *)chosen->data;
    const float *blend = self->envelope->blend;
    int before = after - 1;
    while (before >= 0 && tick - beats[before].tick < RIVAL_TICKS)
        before--;
    float spread;
    float usual = find_usual_interval(chosen, after, &spread);

    float total = 0;
    for (int step = -1; step <= 1; step += 2) {
        int index = step < 0 ? before : after;
        gboolean known = index >= 0 && index < (int)chosen->len;
        int edge = step < 0 ? tick : self->envelope->excerpt->length - tick;
        float gap = known ? (float)ABS(beats[index].tick - tick) : MAX(usual, (float)edge);
        gboolean further = known && index + step >= 0 && index + step < (int)chosen->len;
        float outer = further ? (float)ABS(beats[index + step].tick - beats[index].tick) : usual;
        *next++ = 3 * iso_contrast(gap, usual);
        *next++ = 3 * iso_contrast(gap, NEAR_TICKS);
        *next++ = 3 * iso_contrast(gap, outer);
        *next++ = iso_squash(8 * fabsf(gap / usual - 1));
        *next++ = known ? scale_score(beats[index].score) : -1;
        *next++ = known ? 2 * iso_contrast(blend[tick], blend[beats[index].tick]) : 0;
        total += gap;
    }
    *next++ = 4 * iso_contrast(total, 1.5F * usual);
    *next++ = iso_squash(8 * fabsf(total / usual - 1));
    *next++ = iso_squash(8 * fabsf(total / usual - 2));
    *next++ = 2 * iso_contrast(spread, 0.08F);
    *next++ = 3 * iso_contrast(usual, ISO_USUAL_INTERVAL_TICKS);
    return next;
}

float *iso_context_describe(const IsoContext *context)
{
    const IsoEnvelope *envelope = context->envelope;
    float *rows = g_new(float, context->doubtful->len *ISO_CONTEXT_INPUTS);
    g_autoptr(GArray) chosen = iso_candidates_choose(context->candidates);
    guint after = 0;
    for (guint i = 0; i < context->doubtful->len; i++) {
        guint index = g_array_index(context->doubtful, guint, i);
        const IsoCandidate *own = &g_array_index(context->candidates, IsoCandidate, index);
        while (after < chosen->len &&
               g_array_index(chosen, IsoCandidate, after).tick < own->tick + RIVAL_TICKS)
            after++;
        float *next = rows + i * ISO_CONTEXT_INPUTS;
        *next++ = MIN(own->outline_score, 2 * SURE_SCORE) / 3;
        *next++ = scale_score(own->score);
        next = describe_leads(envelope, own->tick, next);
        memcpy(next, &g_array_index(context->likenesses, Likeness, i), sizeof(Likeness));
        next = describe_rivals(context, (int)index, next + LIKENESS_INPUTS);
        next = describe_rhythm(context, own->tick, chosen, (int)after, next);
        g_assert(next == rows + (i + 1) * ISO_CONTEXT_INPUTS);
    }
    return rows;
}

void iso_context_rescore(IsoContext *context, const IsoPerceptron *network)
{
    g_autofree float *inputs = iso_context_describe(context);
    g_autofree float *scores = g_new(float, context->doubtful->len);
    iso_perceptron_run(network, inputs, (int)context->doubtful->len, scores);
    for (guint i = 0; i < context->doubtful->len; i++) {
        guint index = g_array_index(context->doubtful, guint, i);
        g_array_index(context->candidates, IsoCandidate, index).score = MIN(scores[i], SURE_SCORE);
    }
}
