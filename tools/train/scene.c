#include "scene.h"

/* Distorted scenes are played up to this much faster or slower. */
#define MAX_STRETCH 1.3

gboolean scene_chance(Scene *scene, double probability)
{
    return g_rand_double(scene->random) < probability;
}

int scene_find_beat(const Scene *scene, int tick, int reach)
{
    int best = -1;
    for (guint i = 0; i < scene->beats->len; i++) {
        int distance = ABS(g_array_index(scene->beats, SceneBeat, i).tick - tick);
        if (distance <= reach) {
            reach = distance;
            best = (int)i;
        }
    }
    return best;
}

static void copy_truth(Scene *scene, const Reference *reference, double speed)
{
    const IsoExcerpt *excerpt = scene->excerpt;
    double ticks_per_us = 1 / (speed * ISO_SECOND) * ISO_TICKS_PER_S;
    for (guint i = 0; i < reference->beats->len; i++) {
        const IsoBeat *beat = &g_array_index(reference->beats, IsoBeat, i);
        gint64 tick = llround((double)beat->time_us * ticks_per_us) - excerpt->first_tick;
        SceneBeat own = {(int)tick, beat->label};
        if (tick >= 0 && tick < excerpt->length)
            g_array_append_val(scene->beats, own);
    }
}

static gboolean visit_scene(const Reference *reference, const SceneKind *kind, int index,
                            GRand *random, SceneVisitor visit, gpointer data, GError **error)
{
    double speed = kind->distort ? pow(MAX_STRETCH, g_rand_double_range(random, -1, 1)) : 1;
    int total = (int)(iso_time_to_s(reference->record->duration_us) / speed * ISO_TICKS_PER_S);
    int length = total / kind->count;
    int first = index * length;
    if (kind->distort) {
        length = g_rand_int_range(random, kind->min_seconds * ISO_TICKS_PER_S,
                                  kind->max_seconds * ISO_TICKS_PER_S + 1);
        length = MIN(length, total);
        first = g_rand_int_range(random, 0, total - length + 1);
    }

    /* The same samples under another rate. */
    IsoChannel played[2];
    g_autoptr(GPtrArray) channels = g_ptr_array_new();
    gboolean single = kind->distort && g_rand_double(random) < 0.3;
    guint skipped = single && g_rand_double(random) < 0.7 ? 1 : 0;
    for (guint i = 0; i < G_N_ELEMENTS(played); i++) {
        played[i] = *iso_record_get_channel(reference->record, i);
        played[i].rate_hz *= speed;
        if (!single || i != skipped)
            g_ptr_array_add(channels, &played[i]);
    }

    g_autoptr(IsoExcerpt) excerpt = iso_excerpt_read(channels, first, length, error);
    if (!excerpt)
        return FALSE;
    g_autoptr(GArray) beats = g_array_new(FALSE, FALSE, sizeof(SceneBeat));
    Scene scene = {excerpt, beats, random};
    copy_truth(&scene, reference, speed);
    if (kind->distort)
        kind->distort(&scene);
    for (int lead = 0; lead < excerpt->lead_count; lead++)
        iso_excerpt_bridge_losses(&excerpt->leads[lead], length);
    visit(&scene, data);
    return TRUE;
}

gboolean scenes_visit(const GPtrArray *references, const SceneKind *kinds, guint32 seed,
                      SceneVisitor visit, gpointer data, GError **error)
{
    for (guint i = 0; i < references->len; i++) {
        const Reference *reference = references->pdata[i];
        g_autoptr(GRand) random = g_rand_new_with_seed(seed ^ g_str_hash(reference->name));
        for (const SceneKind *kind = kinds; kind->count > 0; kind++)
            for (int index = 0; index < kind->count; index++)
                if (!visit_scene(reference, kind, index, random, visit, data, error))
                    return FALSE;
    }
    return TRUE;
}
