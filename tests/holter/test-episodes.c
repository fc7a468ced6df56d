#include "analysis/episodes/p-waves.h"
#include "analysis/episodes/tally.h"
#include "analysis/episodes/verdicts.h"
#include "holter/scene.h"

static void assert_span(IsoEpisode episode, double start_s, double end_s, double tolerance_s)
{
    g_assert_cmpfloat_with_epsilon(iso_time_to_s(episode.span.start_us), start_s, tolerance_s);
    g_assert_cmpfloat_with_epsilon(iso_time_to_s(episode.span.end_us), end_s, tolerance_s);
}

static guint count_in(Scene *scene, IsoEpisodeKind kind)
{
    g_autoptr(IsoHolter) holter = scene_analyse(scene);
    return count_episodes(holter, kind);
}

static IsoEpisode first_in(Scene *scene, IsoEpisodeKind kind)
{
    g_autoptr(IsoHolter) holter = scene_analyse(scene);
    return first_episode(holter, kind);
}

static void judge(Scene *scene, IsoEpisode episode, IsoVerdict verdict)
{
    IsoReview *review = scene_begin_edit(scene);
    iso_review_set_verdict(review, &episode, verdict);
    scene_commit(scene, review);
}

static void mark(Scene *scene, IsoMarkKind kind, const char *text, int start_s, int end_s)
{
    IsoReview *review = scene_begin_edit(scene);
    IsoMark fields = {kind, {start_s * ISO_SECOND, end_s * ISO_SECOND}, -1, (char *)text};
    iso_review_add_mark(review, &fields);
    scene_commit(scene, review);
}

static void test_few_beats(void)
{
    for (int beats = 0; beats < 30; beats++) {
        g_auto(Scene) scene = scene_new();
        scene_add(&scene, "N", beats, 800);
        g_autoptr(IsoHolter) holter = scene_analyse(&scene);
        g_assert_cmpuint(holter->episodes->len, ==, beats > ISO_RATE_INTERVALS ? 2 : 0);
        g_assert_cmpuint(iso_tally_whole(holter).beats, ==, beats);
    }
}

static void test_pause(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add(&scene, "N", 20, 1000);
    scene_add(&scene, "N", 1, 2000);
    scene_add(&scene, "N", 20, 1000);
    scene_add(&scene, "N", 1, 1999);
    scene_add(&scene, "N", 20, 1000);
    scene_add(&scene, "N", 1, 20000);
    scene_add(&scene, "N", 20, 1000);

    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_PAUSE), ==, 2);
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_BRADYCARDIA), ==, 0);
    assert_span(first_in(&scene, ISO_EPISODE_PAUSE), 20, 22, 1e-6);
    scene.limits.values[ISO_LIMIT_PAUSE_S] = 3;
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_PAUSE), ==, 1);
}

static void test_noise_is_no_pause(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add(&scene, "N", 20, 1000);
    scene_add_unreadable(&scene, 30000);
    scene_add(&scene, "N", 20, 1000);
    scene_add(&scene, "N", 1, 5000);
    scene_add(&scene, "N", 20, 1000);
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_PAUSE), ==, 1);

    mark(&scene, ISO_MARK_NOISE, NULL, 72, 73);
    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_PAUSE), ==, 0);
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_NOISE), ==, 2);
    g_assert_cmpfloat(first_episode(holter, ISO_EPISODE_SLOWEST).rate_bpm, ==, 60);
}

static void test_rates(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add(&scene, "N", 30, 1000);
    scene_add(&scene, "N", 20, 1500);
    scene_add(&scene, "N", 30, 1000);
    scene_add(&scene, "N", 100, 400);
    scene_add(&scene, "N", 30, 1000);
    scene_add(&scene, "N", 20, 300);
    scene_add(&scene, "N", 30, 1000);

    assert_span(first_in(&scene, ISO_EPISODE_BRADYCARDIA), 30, 60, 1e-6);
    assert_span(first_in(&scene, ISO_EPISODE_TACHYCARDIA), 90, 130, 1e-6);
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_TACHYCARDIA), ==, 1);
    g_assert_cmpfloat_with_epsilon(first_in(&scene, ISO_EPISODE_SLOWEST).rate_bpm, 40, 1e-3);
    g_assert_cmpfloat_with_epsilon(first_in(&scene, ISO_EPISODE_FASTEST).rate_bpm, 200, 1e-3);

    scene.limits.values[ISO_LIMIT_SUSTAINED_S] = 5;
    scene.limits.values[ISO_LIMIT_BRADYCARDIA_BPM] = 35;
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_TACHYCARDIA), ==, 2);
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_BRADYCARDIA), ==, 0);
}

static void test_hovering_rate_is_one_episode(void)
{
    g_auto(Scene) scene = scene_new();
    for (int i = 0; i < 5; i++) {
        scene_add(&scene, "N", 20, 1230);
        scene_add(&scene, "N", 20, 1180);
    }
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_BRADYCARDIA), ==, 1);
}

static void test_ectopy(void)
{
    static const struct {
        const char *labels;
        guint couplets, ventricular_runs, supraventricular_runs, bigeminy, trigeminy;
    } cases[] = {
        {"NVN"},
        {"NVVN", .couplets = 1},
        {"VVNVVV", .couplets = 1, .ventricular_runs = 1},
        {"NSSNSSSN", .supraventricular_runs = 1},
        {"NVNVNN"},
        {"VNVNV", .bigeminy = 1},
        {"NVNVNVVN", .couplets = 1},
        {"NVNNVNNVN", .trigeminy = 1},
        {"NVNVNVNNVNNVN", .bigeminy = 1, .trigeminy = 1},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Scene) scene = scene_new();
        scene_add(&scene, cases[i].labels, 1, 700);
        g_test_message("%s", cases[i].labels);
        g_assert_cmpuint(count_in(&scene, ISO_EPISODE_COUPLET), ==, cases[i].couplets);
        g_assert_cmpuint(count_in(&scene, ISO_EPISODE_VENTRICULAR_RUN), ==,
                         cases[i].ventricular_runs);
        g_assert_cmpuint(count_in(&scene, ISO_EPISODE_SUPRAVENTRICULAR_RUN), ==,
                         cases[i].supraventricular_runs);
        g_assert_cmpuint(count_in(&scene, ISO_EPISODE_BIGEMINY), ==, cases[i].bigeminy);
        g_assert_cmpuint(count_in(&scene, ISO_EPISODE_TRIGEMINY), ==, cases[i].trigeminy);
    }
}

static void test_run_ends_at_noise(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add(&scene, "NVV", 1, 400);
    scene_add_unreadable(&scene, 3000);
    scene_add(&scene, "VVVVN", 1, 400);

    IsoEpisode run = first_in(&scene, ISO_EPISODE_VENTRICULAR_RUN);
    g_assert_cmpuint(run.beats, ==, 4);
    g_assert_cmpfloat_with_epsilon(run.rate_bpm, 150, 1e-3);
    scene.limits.values[ISO_LIMIT_RUN_BEATS] = 4.5;
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_VENTRICULAR_RUN), ==, 0);
}

/* Fibrillation from 200 s on for about 210 s, with runs of beats that were called premature. */
static Scene paroxysmal_scene(void)
{
    Scene scene = scene_new();
    scene_add(&scene, "N", 250, 800);
    scene_add_random(&scene, "NNSSS", 60);
    scene_add(&scene, "N", 250, 800);
    return scene;
}

static void test_af_from_intervals(void)
{
    g_auto(Scene) scene = paroxysmal_scene();
    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    double duration_s = iso_time_to_s(scene.now_us);
    IsoTally whole = iso_tally_whole(holter);

    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_AF), ==, 1);
    assert_span(first_episode(holter, ISO_EPISODE_AF), 200, duration_s - 200, 6);
    g_assert_cmpfloat_with_epsilon(iso_tally_af_percent(&whole),
                                   100 * (duration_s - 400) / duration_s, 2);
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_SUPRAVENTRICULAR_RUN), <=, 2);
    scene.limits.values[ISO_LIMIT_AF_S] = 300;
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_AF), ==, 0);
}

static void test_af_burden_leaves_noise_out(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add_random(&scene, "N", 300);
    scene_add_unreadable(&scene, 10000);
    scene_add_random(&scene, "N", 300);
    scene_add_unreadable(&scene, 600000);
    scene_add_random(&scene, "N", 300);
    scene.now_us += 3600 * ISO_SECOND;

    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    IsoTally whole = iso_tally_whole(holter);
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_AF), ==, 2);
    g_assert_cmpfloat_with_epsilon(iso_tally_af_percent(&whole), 99.5, 0.5);
}

static IsoSynthOptions two_leads(void)
{
    IsoSynthOptions options = iso_synth_default_options();
    options.seconds = 300;
    options.rate_hz = 250;
    options.leads = 2;
    options.heart_rate_bpm = 70;
    return options;
}

static void test_af_in_signal(void)
{
    IsoSynthOptions options = two_leads();
    options.af_start_s = 100;
    options.af_seconds = 120;
    options.ventricular_share = 0.2;
    options.supraventricular_share = 0.2;
    g_auto(Scene) scene = scene_from_synth(&options);

    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_AF), ==, 1);
    assert_span(first_in(&scene, ISO_EPISODE_AF), 100, 220, 12);
}

static float cycle_at(float time_s)
{
    float p = (time_s + 0.16F) / 0.025F;
    float qrs = time_s / 0.012F;
    return 120 * expf(-p * p) + 1000 * expf(-qrs * qrs);
}

static gboolean read_beats_with_p(gpointer source, gint64 first, gint64 count, gint32 *out,
                                  GError **error)
{
    const GArray *beats = source;
    for (gint64 i = 0; i < count; i++) {
        IsoTime time_us = (first + i) * 4 * ISO_MILLISECOND;
        guint next = MIN(iso_beats_lower_bound(beats, time_us - ISO_SECOND / 10), beats->len - 1);
        IsoTime beat_us = g_array_index(beats, IsoBeat, next).time_us;
        out[i] = (gint32)cycle_at((float)iso_time_to_s(time_us - beat_us));
    }
    return TRUE;
}

static void test_p_waves_overrule_intervals(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add_random(&scene, "N", 400);
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_AF), ==, 1);

    IsoChannel *channel = iso_channel_new("II", 250);
    iso_channel_set_scale(channel, 1, 0, "uV");
    iso_channel_set_source(channel, iso_channel_sample_at(channel, scene.now_us), read_beats_with_p,
                           g_array_ref(scene.rhythm.beats), (GDestroyNotify)g_array_unref);
    iso_record_unref(scene.record);
    scene.record = iso_record_new("test");
    iso_record_add_channel(scene.record, channel);
    g_assert_true(iso_record_finish(scene.record, NULL));
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_AF), ==, 0);
}

static void test_earlier_result_changes_nothing(void)
{
    IsoSynthOptions options = two_leads();
    options.af_seconds = 200;
    g_auto(Scene) scene = scene_from_synth(&options);
    g_autoptr(IsoHolter) earlier = scene_analyse(&scene);

    g_auto(IsoRhythm)
        edited = {g_array_copy(scene.rhythm.beats), g_array_ref(scene.rhythm.unreadable)};
    g_array_remove_range(edited.beats, 50, 4);
    g_autoptr(IsoHolter) fresh =
        iso_holter_new(scene.record, &edited, &scene.limits, NULL, NULL, NULL);
    g_autoptr(IsoHolter) helped =
        iso_holter_new(scene.record, &edited, &scene.limits, earlier, NULL, NULL);

    g_assert_cmpuint(fresh->p_blocks->len, >=, 20);
    g_assert_cmpuint(fresh->p_blocks->len, ==, helped->p_blocks->len);
    for (guint i = 0; i < fresh->p_blocks->len; i++)
        g_assert_cmpmem(&g_array_index(fresh->p_blocks, IsoPBlock, i).likeness, sizeof(float),
                        &g_array_index(helped->p_blocks, IsoPBlock, i).likeness, sizeof(float));
}

static void test_verdicts(void)
{
    g_auto(Scene) scene = paroxysmal_scene();
    IsoEpisode af = first_in(&scene, ISO_EPISODE_AF);

    judge(&scene, af, ISO_VERDICT_ACCEPTED);
    g_assert_cmpint(first_in(&scene, ISO_EPISODE_AF).verdict, ==, ISO_VERDICT_ACCEPTED);

    judge(&scene, af, ISO_VERDICT_REJECTED);
    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_assert_cmpuint(scene.record->review->marks->len, ==, 1);
    g_assert_cmpint(iso_tally_whole(holter).af_us, ==, 0);
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_SUPRAVENTRICULAR_RUN), ==, 60);

    judge(&scene, af, ISO_VERDICT_OPEN);
    g_assert_cmpuint(scene.record->review->marks->len, ==, 0);
}

static void test_rejected_extreme_gives_way(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add(&scene, "N", 30, 1000);
    scene_add(&scene, "N", 8, 250);
    scene_add(&scene, "N", 30, 1000);
    scene_add(&scene, "N", 30, 600);

    judge(&scene, first_in(&scene, ISO_EPISODE_FASTEST), ISO_VERDICT_REJECTED);
    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_autoptr(GArray) fastest = iso_holter_list_worst(holter, ISO_EPISODE_FASTEST, 5);
    g_assert_cmpint(first_episode(holter, ISO_EPISODE_FASTEST).verdict, ==, ISO_VERDICT_REJECTED);
    g_assert_cmpuint(fastest->len, ==, 1);
    g_assert_cmpfloat_with_epsilon(g_array_index(fastest, IsoEpisode, 0).rate_bpm, 100, 1e-3);
    g_assert_cmpfloat_with_epsilon(iso_tally_whole(holter).fastest_bpm, 100, 1e-3);
}

static void test_rhythm_marks(void)
{
    g_auto(Scene) scene = paroxysmal_scene();

    mark(&scene, ISO_MARK_RHYTHM, "ask the ward", 250, 300);
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_AF), ==, 1);
    mark(&scene, ISO_MARK_RHYTHM, "Atrial flutter", 250, 300);
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_AF), ==, 2);
    assert_span(first_in(&scene, ISO_EPISODE_FLUTTER), 250, 300, 1e-6);

    mark(&scene, ISO_MARK_RHYTHM, "(AFIB", 20, 60);
    IsoEpisode marked = first_in(&scene, ISO_EPISODE_AF);
    assert_span(marked, 20, 60, 1e-6);
    g_assert_cmpint(marked.origin, ==, ISO_ORIGIN_READER);
    g_assert_cmpfloat_with_epsilon(marked.rate_bpm, 75, 1e-3);
}

static void test_marked_rhythm_outlasts_a_wider_rejection(void)
{
    g_auto(Scene) scene = paroxysmal_scene();
    judge(&scene, first_in(&scene, ISO_EPISODE_AF), ISO_VERDICT_REJECTED);
    mark(&scene, ISO_MARK_RHYTHM, "AFIB", 250, 300);

    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_autoptr(GArray) left = iso_holter_list_worst(holter, ISO_EPISODE_AF, G_MAXUINT);
    g_assert_cmpuint(left->len, ==, 1);
    g_assert_cmpint(iso_tally_whole(holter).af_us, ==, 50 * ISO_SECOND);

    judge(&scene, g_array_index(left, IsoEpisode, 0), ISO_VERDICT_REJECTED);
    g_assert_cmpuint(count_in(&scene, ISO_EPISODE_AF), ==, 0);
}

static void test_marked_noise_holds_no_ectopy(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add(&scene, "NNNVNNNSNN", 3, 1000);
    mark(&scene, ISO_MARK_NOISE, NULL, 10, 20);

    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_assert_cmpuint(iso_tally_whole(holter).ventricular, ==, 2);
    g_assert_cmpuint(iso_tally_whole(holter).supraventricular, ==, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/episodes/few-beats", test_few_beats);
    g_test_add_func("/episodes/pause", test_pause);
    g_test_add_func("/episodes/noise-is-no-pause", test_noise_is_no_pause);
    g_test_add_func("/episodes/rates", test_rates);
    g_test_add_func("/episodes/hovering-rate", test_hovering_rate_is_one_episode);
    g_test_add_func("/episodes/ectopy", test_ectopy);
    g_test_add_func("/episodes/run-ends-at-noise", test_run_ends_at_noise);
    g_test_add_func("/af/intervals", test_af_from_intervals);
    g_test_add_func("/af/burden", test_af_burden_leaves_noise_out);
    g_test_add_func("/af/signal", test_af_in_signal);
    g_test_add_func("/af/p-waves", test_p_waves_overrule_intervals);
    g_test_add_func("/af/earlier-result", test_earlier_result_changes_nothing);
    g_test_add_func("/reader/verdicts", test_verdicts);
    g_test_add_func("/reader/rejected-extreme", test_rejected_extreme_gives_way);
    g_test_add_func("/reader/rhythm-marks", test_rhythm_marks);
    g_test_add_func("/reader/marked-in-rejected", test_marked_rhythm_outlasts_a_wider_rejection);
    g_test_add_func("/reader/marked-noise", test_marked_noise_holds_no_ectopy);
    return g_test_run();
}
