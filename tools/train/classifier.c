#include "analysis/beats/finding.h"
#include "analysis/beats/traits.h"
#include "distort.h"
#include "fit.h"
#include "lessons.h"
#include "tally.h"

enum {
    SEED = 1990,
    WINDOW_TICKS = 15,
    EPOCHS = 200,
};

#define DECAY 2e-4F
/* Only this share is kept of the normal beats that come on time and in a common shape. */
#define EASY_SHARE 0.06
#define NORMAL_SHARE 0.3
#define ENOUGH_BEATS 30
#define LAST_IMPORTANCE 3
#define MAX_RUN_SHARE 0.93F

static const float class_importances[ISO_LEARNED_CLASSES] = {1, 2, 1.5F, 1};

static const SceneKind scene_kinds[] = {
    {6},
    {14, 40, 200, distort_for_classifier},
    {50, 8, 12, distort_for_classifier},
    {15, 60, 200, distort_rhythm},
    {52, 8, 18, distort_rhythm},
    {0},
};

typedef struct {
    const IsoBeatModel *model;
    Examples *examples;
} Lesson;

static void softmax_slope(const float *outputs, int target, float *slopes)
{
    memcpy(slopes, outputs, ISO_LEARNED_CLASSES * sizeof *slopes);
    iso_softmax(slopes, ISO_LEARNED_CLASSES);
    slopes[target] -= 1;
}

static gboolean is_easy(const IsoClusters *clusters, int index)
{
    const IsoMember *own = &clusters->members[index];
    if (index < 2 || clusters->means[own->cluster]->count < 0.3F * (float)clusters->count)
        return FALSE;
    float change = (own[0].centre - own[-1].centre) / (own[-1].centre - own[-2].centre);
    return change > 0.94F && change < 1.1F;
}

static void collect(Scene *scene, gpointer data)
{
    const Lesson *lesson = data;
    g_autoptr(IsoEnvelope) envelope = iso_envelope_new(scene->excerpt);
    g_autoptr(GArray) candidates = iso_finding_run_networks(envelope, lesson->model);
    g_autoptr(GArray) beats = iso_candidates_choose(candidates);
    if (beats->len == 0)
        return;
    g_autoptr(IsoClusters) clusters = iso_clusters_new(envelope, beats);
    g_autofree float *rows = iso_traits_describe(clusters);
    float counts[TALLY_CLASSES] = {0};
    for (guint i = 0; i < scene->beats->len; i++)
        counts[tally_class_index(g_array_index(scene->beats, SceneBeat, i).label)]++;
    /* Nothing tells a run that fills the scene from a sinus tachycardia. */
    if (counts[tally_class_index(ISO_BEAT_SUPRAVENTRICULAR)] >
        MAX_RUN_SHARE * (float)scene->beats->len)
        return;
    for (int i = 0; i < clusters->count; i++) {
        int tick = clusters->members[i].tick;
        int beat = scene_find_beat(scene, tick, WINDOW_TICKS);
        /* A false beat does least harm as a normal one. */
        int target =
            beat < 0 ? 0 : tally_class_index(g_array_index(scene->beats, SceneBeat, beat).label);
        double share = target != 0 ? 1 : is_easy(clusters, i) ? EASY_SHARE : NORMAL_SHARE;
        if (target == ISO_LEARNED_CLASSES)
            continue;
        /* Hundreds of one patient's ectopic beats teach little more than dozens. */
        float variety = target == 0 ? 1 : 1 / sqrtf(1 + counts[target] / ENOUGH_BEATS);
        share *= variety;
        /* Live, every beat is the last one. */
        gboolean last = i == clusters->count - 1;
        float importance = class_importances[target] * variety * (last ? LAST_IMPORTANCE : 1);
        if (last || scene_chance(scene, share))
            examples_add(lesson->examples, rows + i * ISO_TRAIT_COUNT, target,
                         importance / (last ? 1 : (float)share));
    }
}

gboolean train_classifier(const GPtrArray *references, IsoBeatModel *model, GPtrArray *store,
                          GError **error)
{
    for (int member = 0; member < ISO_COMMITTEE_SIZE; member++) {
        g_auto(Examples) examples = examples_new(ISO_TRAIT_COUNT, 1, softmax_slope);
        Lesson lesson = {model, &examples};
        if (!scenes_visit(references, scene_kinds, SEED + member, collect, &lesson, error))
            return FALSE;
        g_printerr("class network %d: %u examples\n", member + 1, examples.targets->len);
        fit_with_rprop(&model->committee[member], &examples, EPOCHS, DECAY, SEED + member, store);
    }
    return TRUE;
}
