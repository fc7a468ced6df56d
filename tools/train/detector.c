#include "analysis/beats/context.h"
#include "analysis/beats/numbers.h"
#include "distort.h"
#include "fit.h"
#include "lessons.h"

enum {
    SEED = 2001,
    /* A beat is the highest candidate this near its mark; the others in the scoring window are
     * neither right nor wrong. */
    BEAT_TICKS = 11,
    WINDOW_TICKS = 15,
    OUTLINE_EPOCHS = 16,
    CONTEXT_EPOCHS = 10,
};

enum {
    NO_BEAT,
    BEAT,
    UNCERTAIN,
};

/* Of the candidates that height alone would get right, only this share is kept. */
#define EASY_SHARE 0.12

static const SceneKind scene_kinds[] = {
    {6},
    {200, 20, 60, distort_for_detector},
    {200, 4, 10, distort_for_detector},
    {0},
};

typedef struct {
    const IsoBeatModel *model;
    int round;
    Examples *examples;
} Lesson;

/* Two leads, pooled as iso_candidates_score() pools them. */
static void pooled_slope(const float *outputs, int target, float *slopes)
{
    const float *second = outputs + ISO_OUTLINE_OUTPUTS;
    float say = iso_sigmoid(outputs[ISO_OUTLINE_TRUST] - second[ISO_OUTLINE_TRUST]);
    float lead = outputs[ISO_OUTLINE_SCORE] - second[ISO_OUTLINE_SCORE];
    float miss = iso_sigmoid(second[ISO_OUTLINE_SCORE] + say * lead) - (float)target;
    slopes[ISO_OUTLINE_SCORE] = miss * say;
    slopes[ISO_OUTLINE_TRUST] = miss * lead * say * (1 - say);
    slopes[ISO_OUTLINE_OUTPUTS + ISO_OUTLINE_SCORE] = miss * (1 - say);
    slopes[ISO_OUTLINE_OUTPUTS + ISO_OUTLINE_TRUST] = -slopes[ISO_OUTLINE_TRUST];
}

static void plain_slope(const float *outputs, int target, float *slopes)
{
    slopes[0] = iso_sigmoid(outputs[0]) - (float)target;
}

static guint8 *label_candidates(const Scene *scene, const IsoEnvelope *envelope,
                                const GArray *candidates)
{
    const IsoCandidate *all = (IsoCandidate *)candidates->data;
    guint8 *targets = g_new0(guint8, candidates->len + 1);
    guint first = 0;
    for (guint i = 0; i < scene->beats->len; i++) {
        int tick = g_array_index(scene->beats, SceneBeat, i).tick;
        while (first < candidates->len && all[first].tick < tick - WINDOW_TICKS)
            first++;
        guint best = candidates->len;
        float best_merit = -G_MAXFLOAT;
        for (guint k = first; k < candidates->len && all[k].tick <= tick + WINDOW_TICKS; k++) {
            int distance = ABS(all[k].tick - tick);
            float merit = envelope->blend[all[k].tick] / (float)(WINDOW_TICKS + distance);
            targets[k] = targets[k] == BEAT ? BEAT : UNCERTAIN;
            if (distance <= BEAT_TICKS && merit > best_merit) {
                best_merit = merit;
                best = k;
            }
        }
        targets[best] = BEAT;
    }
    for (guint k = 0; k < candidates->len; k++) {
        gboolean cut = all[k].tick < 4 || all[k].tick >= scene->excerpt->length - 4;
        if (cut && targets[k] == BEAT)
            targets[k] = UNCERTAIN;
    }
    return targets;
}

static gboolean is_easy(const IsoEnvelope *envelope, int tick, int target)
{
    float height = envelope->blend[tick];
    if (target == NO_BEAT)
        return height < 0.25F;
    return height > 0.8F && height < 1.2F &&
           iso_envelope_state_at(envelope, 0, tick)->weight > 0.15F;
}

static void collect_outlines(Scene *scene, gpointer data)
{
    const Lesson *lesson = data;
    const IsoExcerpt *excerpt = scene->excerpt;
    g_autoptr(IsoEnvelope) envelope = iso_envelope_new(excerpt);
    g_autoptr(GArray) candidates = iso_candidates_find(envelope);
    g_autofree guint8 *targets = label_candidates(scene, envelope, candidates);
    for (guint i = 0; i < candidates->len; i++) {
        int tick = g_array_index(candidates, IsoCandidate, i).tick;
        gboolean easy = is_easy(envelope, tick, targets[i]);
        if (targets[i] == UNCERTAIN || (easy && !scene_chance(scene, EASY_SHARE)))
            continue;
        /* A lone lead stands in for both. */
        int first = excerpt->leads[0].lost[tick] ? excerpt->lead_count - 1 : 0;
        int second =
            excerpt->leads[excerpt->lead_count - 1].lost[tick] ? first : excerpt->lead_count - 1;
        float rows[2 * ISO_OUTLINE_INPUTS];
        iso_candidate_describe(envelope, first, tick, rows);
        iso_candidate_describe(envelope, second, tick, rows + ISO_OUTLINE_INPUTS);
        examples_add(lesson->examples, rows, targets[i], easy ? 3 : 1);
    }
}

static void collect_contexts(Scene *scene, gpointer data)
{
    const Lesson *lesson = data;
    g_autoptr(IsoEnvelope) envelope = iso_envelope_new(scene->excerpt);
    g_autoptr(GArray) candidates = iso_candidates_find(envelope);
    iso_candidates_score(candidates, envelope, &lesson->model->outline);
    g_autoptr(IsoContext) context = iso_context_new(envelope, candidates);
    for (int round = 0; round < lesson->round; round++)
        iso_context_rescore(context, &lesson->model->context[round]);

    g_autofree guint8 *targets = label_candidates(scene, envelope, candidates);
    g_autofree float *rows = iso_context_describe(context);
    const GArray *doubtful = iso_context_list_doubtful(context);
    for (guint i = 0; i < doubtful->len; i++) {
        int target = targets[g_array_index(doubtful, guint, i)];
        if (target != UNCERTAIN)
            examples_add(lesson->examples, rows + i * ISO_CONTEXT_INPUTS, target, 1);
    }
}

static gboolean train_outline(const GPtrArray *references, IsoBeatModel *model, GPtrArray *store,
                              GError **error)
{
    g_auto(Examples) examples = examples_new(ISO_OUTLINE_INPUTS, 2, pooled_slope);
    Lesson lesson = {model, 0, &examples};
    if (!scenes_visit(references, scene_kinds, SEED, collect_outlines, &lesson, error))
        return FALSE;
    g_printerr("outline network: %u examples\n", examples.targets->len);
    fit_with_adam(&model->outline, &examples, OUTLINE_EPOCHS, SEED, store);
    return TRUE;
}

gboolean train_detector(const GPtrArray *references, IsoBeatModel *model, GPtrArray *store,
                        GError **error)
{
    if (!train_outline(references, model, store, error))
        return FALSE;
    for (int round = 0; round < ISO_CONTEXT_ROUNDS; round++) {
        /* Fresh scenes, on which the earlier networks err as they will in use. */
        guint32 seed = SEED + 1 + round;
        g_auto(Examples) examples = examples_new(ISO_CONTEXT_INPUTS, 1, plain_slope);
        Lesson lesson = {model, round, &examples};
        if (!scenes_visit(references, scene_kinds, seed, collect_contexts, &lesson, error))
            return FALSE;
        g_printerr("context network %d: %u examples\n", round + 1, examples.targets->len);
        fit_with_adam(&model->context[round], &examples, CONTEXT_EPOCHS, seed, store);
    }
    return TRUE;
}
