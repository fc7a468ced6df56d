#include "analysis/episodes/examples.h"
#include "analysis/episodes/shapes.h"
#include "analysis/episodes/spread.h"
#include "analysis/episodes/tally.h"
#include "base/error.h"
#include "holter/scene.h"

static void test_hours_follow_the_clock(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add(&scene, "N", 899, 1000);
    scene_add(&scene, "NNNNNNNNVV", 450, 800);
    scene_add_unreadable(&scene, 600000);
    scene_add(&scene, "NNNS", 150, 1000);
    IsoReview *review = scene_begin_edit(&scene);
    g_assert_true(iso_review_set_field(review, ISO_FIELD_RECORDING_TIME, "23:45:00", NULL));
    scene_commit(&scene, review);

    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_autoptr(GArray) hours = iso_tally_hours(holter);
    const IsoTally *hour = (const IsoTally *)hours->data;
    g_assert_cmpuint(hours->len, ==, 3);
    g_assert_cmpint(hour[1].span.start_us, ==, 900 * ISO_SECOND);
    g_assert_cmpuint(hour[1].beats, ==, 4499);
    g_assert_cmpuint(hour[0].episodes[ISO_EPISODE_COUPLET], ==, 0);
    g_assert_cmpuint(hour[1].episodes[ISO_EPISODE_COUPLET], ==, 450);
    g_assert_cmpuint(hour[1].ventricular, ==, 900);
    g_assert_cmpfloat_with_epsilon(hour[1].mean_bpm, 75, 0.01);
    g_assert_cmpuint(hour[2].supraventricular, ==, 150);
    g_assert_cmpfloat_with_epsilon(hour[2].slowest_bpm, 60, 0.01);
    g_assert_cmpfloat_with_epsilon(iso_time_to_s(hour[2].readable_us), 600, 0.01);
}

static void test_trend_adds_up(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add_random(&scene, "NNNVF", 400);
    scene_add_unreadable(&scene, 60000);
    scene_add(&scene, "N", 100, 900);

    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_autoptr(GArray) trend = iso_tally_trend(holter);
    guint beats = 0;
    guint without_rate = 0;
    IsoTime af_us = 0;
    for (guint i = 0; i < trend->len; i++) {
        const IsoTally *step = &g_array_index(trend, IsoTally, i);
        beats += step->beats;
        af_us += step->af_us;
        without_rate += isnan(step->mean_bpm) != 0;
    }
    g_assert_cmpuint(beats, ==, 2100);
    g_assert_cmpint(af_us, >, 0);
    g_assert_cmpint(af_us, ==, iso_tally_whole(holter).af_us);
    g_assert_cmpuint(without_rate, >=, 5);
}

static void test_points_lead_to_beats(void)
{
    g_auto(Scene) scene = scene_new();
    for (int i = 0; i < 2; i++) {
        scene_add(&scene, "N", 10, 805);
        scene_add(&scene, "V", 1, 505);
        scene_add(&scene, "N", 1, 1105);
    }
    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    const IsoRrSeries *intervals = &holter->intervals;
    g_autofree IsoSpread *spread = iso_spread_new(intervals);

    g_assert_cmpuint(spread->intervals[ISO_SPREAD_OTHER][80], ==, 19);
    g_assert_cmpuint(spread->pairs[ISO_SPREAD_VENTRICULAR][110][50], ==, 2);
    g_assert_cmpint(iso_spread_find_beat(spread, intervals, 0.52, 1.08, 0.05, -1), ==, 10);
    g_assert_cmpint(
        iso_spread_find_beat(spread, intervals, 0.52, 1.08, 0.05, intervals->beats[10].time_us), ==,
        22);
    g_assert_cmpint(
        iso_spread_find_beat(spread, intervals, 0.52, 1.08, 0.05, intervals->beats[22].time_us), ==,
        10);
    g_assert_cmpint(iso_spread_find_beat(spread, intervals, 1.1, NAN, 0.05, -1), ==, 11);
    g_assert_cmpint(iso_spread_find_beat(spread, intervals, 1.7, 0.3, 0.05, -1), ==, -1);
}

static void add_burst(Scene *scene, const char *label, int beats, int rr_ms)
{
    scene_add(scene, label, beats, rr_ms);
    scene_add(scene, "N", 100, 1000);
}

static char *list_example_rates(Scene *scene, IsoEpisodeKind kind)
{
    g_autoptr(IsoHolter) holter = scene_analyse(scene);
    g_autoptr(GArray) examples = iso_holter_choose_examples(holter);
    GString *rates = g_string_new(NULL);

    for (guint i = 0; i < examples->len; i++) {
        const IsoEpisode *episode = &g_array_index(examples, IsoEpisode, i);
        if (episode->kind == kind)
            g_string_append_printf(rates, "%.0f ", episode->rate_bpm);
    }
    return g_string_free(rates, FALSE);
}

static void test_narrow_tachycardia_gets_a_strip(void)
{
    g_auto(Scene) scene = scene_new();
    add_burst(&scene, "V", 100, 250);
    add_burst(&scene, "N", 100, 300);
    add_burst(&scene, "N", 100, 375);
    add_burst(&scene, "N", 3000, 400);

    g_autofree char *rates = list_example_rates(&scene, ISO_EPISODE_TACHYCARDIA);
    g_assert_cmpstr(rates, ==, "240 200 150 ");
}

static void test_fastest_run_gets_a_strip(void)
{
    g_auto(Scene) scene = scene_new();
    for (int i = 0; i < 4; i++)
        add_burst(&scene, "V", 20, 1000);
    add_burst(&scene, "V", 6, 300);

    g_autofree char *rates = list_example_rates(&scene, ISO_EPISODE_VENTRICULAR_RUN);
    g_assert_cmpstr(rates, ==, "60 60 60 200 ");
}

static GPtrArray *list_templates(Scene *scene)
{
    g_autoptr(IsoHolter) holter = scene_analyse(scene);
    return iso_templates_list(holter->intervals.rhythm.beats);
}

static void assign(Scene *scene, const GArray *times, gint32 id, char label)
{
    IsoReview *review = scene_begin_edit(scene);
    iso_review_assign_beats(review, times, id, label);
    scene_commit(scene, review);
}

static void test_relabelling_changes_episodes(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add(&scene, "NNNNQQ", 20, 800);
    g_autoptr(GPtrArray) before = list_templates(&scene);
    const IsoTemplate *unknown = before->pdata[1];
    g_assert_cmpuint(before->len, ==, 2);
    g_assert_cmpuint(unknown->beats->len, ==, 40);

    assign(&scene, unknown->beats, iso_templates_unused_id(before), ISO_BEAT_VENTRICULAR);
    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_autoptr(GPtrArray) after = list_templates(&scene);
    g_autofree char *name = iso_template_format_name(after->pdata[1]);
    g_assert_cmpuint(count_episodes(holter, ISO_EPISODE_COUPLET), ==, 20);
    g_assert_cmpstr(name, ==, "V #1");
    g_assert_cmpint(iso_templates_unused_id(after), !=, iso_templates_unused_id(before));
}

static GArray *split_first(Scene *scene, GError **error)
{
    g_autoptr(IsoHolter) holter = scene_analyse(scene);
    g_autoptr(GPtrArray) templates = list_templates(scene);
    return iso_template_split(scene->record, &holter->intervals, templates->pdata[0], NULL, error);
}

static void test_split_by_shape(void)
{
    IsoSynthOptions options = iso_synth_default_options();
    options.seconds = 120;
    options.leads = 2;
    options.ventricular_share = 0.1;
    options.noise_uv = 20;
    options.wander_uv = 300;
    g_auto(Scene) scene = scene_from_synth(&options);
    g_autoptr(GPtrArray) truth = list_templates(&scene);
    const IsoTemplate *ventricular = truth->pdata[1];

    assign(&scene, ventricular->beats, ISO_TEMPLATE_NONE, ISO_BEAT_NORMAL);
    g_autoptr(GArray) parted = split_first(&scene, NULL);
    g_assert_cmpmem(parted->data, parted->len * sizeof(IsoTime), ventricular->beats->data,
                    ventricular->beats->len * sizeof(IsoTime));
}

static void test_split_without_signal(void)
{
    g_auto(Scene) scene = scene_new();
    for (int i = 0; i < 5; i++) {
        scene_add(&scene, "N", 12, 1000);
        scene_add(&scene, "N", 1, 600);
    }
    g_autoptr(GArray) early = split_first(&scene, NULL);
    g_assert_cmpuint(early->len, ==, 5);
    g_assert_cmpint(g_array_index(early, IsoTime, 0), ==, 12600 * ISO_MILLISECOND);

    g_auto(Scene) regular = scene_new();
    g_autoptr(GError) error = NULL;
    scene_add(&regular, "N", 50, 1000);
    g_assert_null(split_first(&regular, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_UNAVAILABLE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tally/hours", test_hours_follow_the_clock);
    g_test_add_func("/tally/trend", test_trend_adds_up);
    g_test_add_func("/spread/points", test_points_lead_to_beats);
    g_test_add_func("/examples/narrow-tachycardia", test_narrow_tachycardia_gets_a_strip);
    g_test_add_func("/examples/fastest-run", test_fastest_run_gets_a_strip);
    g_test_add_func("/templates/relabel", test_relabelling_changes_episodes);
    g_test_add_func("/templates/split-by-shape", test_split_by_shape);
    g_test_add_func("/templates/split-without-signal", test_split_without_signal);
    return g_test_run();
}
