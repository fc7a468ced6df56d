#include "analysis/episodes/silences.h"
#include "holter/scene.h"

#define RATE_HZ 100

/* A lead that is as long as the scene, and invalid between two times. */
static void add_lead(Scene *scene, const char *name, int lost_from_s, int lost_to_s)
{
    IsoChannel *channel = iso_channel_new(name, RATE_HZ);
    gint64 length = iso_channel_sample_at(channel, scene->now_us);
    gint32 *samples = g_new0(gint32, length);

    for (int i = lost_from_s * RATE_HZ; i < lost_to_s * RATE_HZ; i++)
        samples[i] = ISO_SAMPLE_INVALID;
    iso_channel_set_scale(channel, 1, 0, "uV");
    iso_channel_take_samples(channel, samples, length);
    if (!scene->record)
        scene->record = iso_record_new("test");
    iso_record_add_channel(scene->record, channel);
}

static void assert_span(IsoSpan span, int start_ms, int end_ms)
{
    g_assert_cmpint(span.start_us, ==, start_ms * ISO_MILLISECOND);
    g_assert_cmpint(span.end_us, ==, end_ms * ISO_MILLISECOND);
}

static void test_lost_signal_is_no_pause(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add(&scene, "N", 20, 1000);
    scene_add(&scene, "N", 1, 60000);
    scene_add(&scene, "N", 20, 1000);
    scene_add(&scene, "N", 1, 5000);
    scene_add(&scene, "N", 20, 1000);
    add_lead(&scene, "II", 21, 110);
    add_lead(&scene, "V5", 10, 79);
    g_assert_true(iso_record_finish(scene.record, NULL));

    g_assert_true(iso_rhythm_add_lost_signal(scene.record, &scene.rhythm, NULL, NULL));
    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_NOISE), ==, 1);
    assert_span(first_episode(holter, ISO_EPISODE_NOISE).span, 21000, 79000);
    /* One lead is enough to show the second silence. */
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_PAUSE), ==, 1);
    assert_span(first_episode(holter, ISO_EPISODE_PAUSE).span, 100000, 105000);
}

static Scene scene_with_open_silences(void)
{
    Scene scene = scene_new();
    scene_add(&scene, "N", 1, 4000);
    scene_add(&scene, "N", 16, 1000);
    scene.now_us += 7 * ISO_SECOND;
    scene_add_unreadable(&scene, 10000);
    scene_add(&scene, "N", 1, 3000);
    scene_add(&scene, "N", 10, 1000);
    scene_add(&scene, "N", 1, 5000);
    scene_add_unreadable(&scene, 10000);
    scene_add(&scene, "N", 10, 1000);
    scene.now_us += 30 * ISO_SECOND;
    return scene;
}

static void test_silence_without_a_beat_at_both_ends(void)
{
    g_auto(Scene) scene = scene_with_open_silences();
    add_lead(&scene, "II", 0, 0);
    g_assert_true(iso_record_finish(scene.record, NULL));

    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_autoptr(GArray) worst = iso_holter_list_worst(holter, ISO_EPISODE_NO_BEATS, G_MAXUINT);
    g_assert_cmpuint(worst->len, ==, 4);
    assert_span(g_array_index(worst, IsoEpisode, 0).span, 75000, 105000);
    assert_span(g_array_index(worst, IsoEpisode, 1).span, 20000, 27001);
    assert_span(g_array_index(worst, IsoEpisode, 2).span, 0, 4000);
    assert_span(g_array_index(worst, IsoEpisode, 3).span, 37001, 40000);
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_PAUSE), ==, 1);

    scene.limits.values[ISO_LIMIT_PAUSE_S] = 5;
    g_autoptr(IsoHolter) stricter = scene_analyse(&scene);
    g_assert_cmpuint(count_episodes(stricter, ISO_EPISODE_NO_BEATS), ==, 2);
}

static void test_open_silence_needs_a_signal(void)
{
    g_auto(Scene) scene = scene_with_open_silences();
    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_NO_BEATS), ==, 0);
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_PAUSE), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/silences/lost-signal", test_lost_signal_is_no_pause);
    g_test_add_func("/silences/open-ended", test_silence_without_a_beat_at_both_ends);
    g_test_add_func("/silences/need-a-signal", test_open_silence_needs_a_signal);
    return g_test_run();
}
