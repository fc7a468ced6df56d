#include "holter/scene.h"

#include "study/study.h"
#include "support/support.h"

Scene scene_new(void)
{
    return (Scene){
        .rhythm = {iso_beats_new(), g_array_new(FALSE, FALSE, sizeof(IsoSpan))},
        .limits = iso_limits_standard(),
    };
}

Scene scene_from_synth(const IsoSynthOptions *options)
{
    Scene scene = scene_new();
    g_autoptr(GArray) truth = iso_synth_list_beats(options, NULL);

    scene.record = iso_synth_record(options, NULL);
    for (guint i = 0; i < truth->len; i++) {
        const IsoSynthBeat *source = &g_array_index(truth, IsoSynthBeat, i);
        IsoBeat beat = {source->time_us, ISO_TEMPLATE_NONE, source->label, ISO_ORIGIN_FILE};
        g_array_append_val(scene.rhythm.beats, beat);
    }
    return scene;
}

void scene_clear(Scene *scene)
{
    g_clear_pointer(&scene->record, iso_record_unref);
    iso_rhythm_clear(&scene->rhythm);
}

static void add_beat(Scene *scene, char label, int rr_ms)
{
    scene->now_us += rr_ms * ISO_MILLISECOND;
    IsoBeat beat = {scene->now_us, ISO_TEMPLATE_NONE, label, ISO_ORIGIN_FILE};
    g_array_append_val(scene->rhythm.beats, beat);
}

void scene_add(Scene *scene, const char *labels, int times, int rr_ms)
{
    for (int i = 0; i < times; i++) {
        for (const char *label = labels; *label; label++)
            add_beat(scene, *label, rr_ms);
    }
}

void scene_add_random(Scene *scene, const char *labels, int times)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(scene->rhythm.beats->len);
    for (int i = 0; i < times; i++) {
        for (const char *label = labels; *label; label++)
            add_beat(scene, *label, g_rand_int_range(random, 450, 950));
    }
}

void scene_add_unreadable(Scene *scene, int length_ms)
{
    IsoSpan span = {scene->now_us + ISO_MILLISECOND,
                    scene->now_us + (1 + length_ms) * ISO_MILLISECOND};
    g_array_append_val(scene->rhythm.unreadable, span);
    scene->now_us += length_ms * ISO_MILLISECOND;
}

static const IsoRecord *get_record(Scene *scene)
{
    if (!scene->record) {
        IsoAnnotationSet *set = iso_annotation_set_new("atr");
        iso_annotation_set_add(set, (IsoAnnotation){.code = ISO_CODE_NOTE});
        scene->record = iso_record_new("test");
        scene->record->duration_us = scene->now_us;
        iso_record_add_annotation_set(scene->record, set);
        iso_test_finish(scene->record);
    }
    return scene->record;
}

IsoReview *scene_begin_edit(Scene *scene)
{
    return iso_review_derive(get_record(scene)->review);
}

void scene_commit(Scene *scene, IsoReview *review)
{
    g_autoptr(IsoRecord) before = scene->record;
    scene->record = iso_record_with_review(before, review);
    iso_review_unref(review);
}

IsoHolter *scene_analyse(Scene *scene)
{
    g_autoptr(GError) error = NULL;
    g_auto(IsoRhythm) reviewed = {0};

    iso_study_review_beats(get_record(scene), &scene->rhythm, &reviewed);
    IsoHolter *holter =
        iso_holter_new(scene->record, &reviewed, &scene->limits, NULL, NULL, &error);
    g_assert_no_error(error);
    return holter;
}

guint count_episodes(const IsoHolter *holter, IsoEpisodeKind kind)
{
    g_autoptr(GArray) all = iso_holter_list_worst(holter, kind, G_MAXUINT);
    return all->len;
}

IsoEpisode first_episode(const IsoHolter *holter, IsoEpisodeKind kind)
{
    for (guint i = 0; i < holter->episodes->len; i++) {
        if (g_array_index(holter->episodes, IsoEpisode, i).kind == kind)
            return g_array_index(holter->episodes, IsoEpisode, i);
    }
    g_error("no episode of kind %s", iso_episode_kind_key(kind));
}
