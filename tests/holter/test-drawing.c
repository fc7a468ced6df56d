#include "holter/scene.h"
#include "render/holter/disclosure.h"
#include "render/holter/trend.h"
#include "render/holter/wording.h"

enum {
    RATE_HZ = 250,
    ROWS = 10,
    ROW_S = 30,
    ROW_SAMPLES = ROW_S * RATE_HZ,
    SIZE_PX = 400
};

/* A page with a ripple of 10 uV, and in one row of `middle_uv`. */
static IsoRecord *make_ripples(int middle_uv)
{
    IsoRecord *record = iso_record_new("test");
    IsoChannel *channel = iso_channel_new("II", RATE_HZ);
    gint32 *samples = g_new(gint32, ROWS * ROW_SAMPLES);

    for (int i = 0; i < ROWS * ROW_SAMPLES; i++)
        samples[i] = (i / ROW_SAMPLES == ROWS / 2 ? middle_uv : 10) * (i % 2 ? 1 : -1);
    iso_channel_set_scale(channel, 1, 0, "uV");
    iso_channel_take_samples(channel, samples, ROWS * ROW_SAMPLES);
    iso_record_add_channel(record, channel);
    g_assert_true(iso_record_finish(record, NULL));
    return record;
}

/* Of one column of pixels, clear of the legend. */
static double measure_inked_share(int middle_uv)
{
    g_auto(Scene) scene = scene_new();
    scene.record = make_ripples(middle_uv);
    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, SIZE_PX, SIZE_PX);
    cairo_t *cr = cairo_create(surface);
    IsoChartFrame frame = {iso_palette_get(ISO_THEME_PRINT), {0, 0, SIZE_PX, SIZE_PX}, 10};
    IsoDisclosure page = {.row_us = ROW_S * ISO_SECOND, .rows = ROWS};

    g_assert_true(iso_disclosure_draw(cr, &frame, holter, &page, NULL));
    cairo_surface_flush(surface);

    const guchar *column = cairo_image_surface_get_data(surface) + SIZE_PX * 9 / 10;
    gsize stride = cairo_image_surface_get_stride(surface);
    int inked = 0;
    for (int y = 0; y < SIZE_PX; y++)
        inked += column[y * stride] > G_MAXUINT8 / 2;
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    return (double)inked / SIZE_PX;
}

static void test_asystole_is_drawn_flat(void)
{
    double share = measure_inked_share(10);
    g_assert_cmpfloat(share, >, 0);
    g_assert_cmpfloat(share, <, 0.1);
}

static void test_an_artefact_stays_near_its_row(void)
{
    double share = measure_inked_share(5000);
    g_assert_cmpfloat(share, >, 1.0 / ROWS);
    g_assert_cmpfloat(share, <, 3.0 / ROWS);
}

static void test_a_sustained_run_is_told_by_its_length(void)
{
    IsoEpisode run = {
        {0, 2 * ISO_SECOND}, ISO_EPISODE_VENTRICULAR_RUN, .beats = 6, .rate_bpm = 150};
    g_autofree char *brief = iso_episode_describe(&run);
    g_assert_cmpstr(brief, ==, "6 beats, 150 bpm");

    run.span.end_us = 80 * ISO_SECOND;
    g_autofree char *sustained = iso_episode_describe(&run);
    g_assert_cmpstr(sustained, ==, "1 min 20 s, 150 bpm");
}

static void test_a_run_can_be_picked_within_flutter(void)
{
    g_auto(Scene) scene = scene_new();
    scene_add(&scene, "N", 300, 1000);
    scene_add(&scene, "S", 5, 400);
    scene_add(&scene, "N", 300, 1000);
    IsoReview *review = scene_begin_edit(&scene);
    iso_review_add_mark(review, &(IsoMark){ISO_MARK_RHYTHM, {0, 600 * ISO_SECOND}, -1, "AFL"});
    scene_commit(&scene, review);
    g_autoptr(IsoHolter) holter = scene_analyse(&scene);
    g_autoptr(IsoHolterSummary) summary = iso_holter_summary_new(holter);
    IsoChartFrame frame = {iso_palette_get(ISO_THEME_PRINT), {0, 0, SIZE_PX, SIZE_PX}, 10};
    IsoPlot plot = iso_trend_get_plot(&frame, summary, summary->whole.span);
    double lane_y = 3.5 * frame.em;
    const struct {
        double time_s;
        IsoEpisodeKind kind;
    } clicks[] = {{301, ISO_EPISODE_SUPRAVENTRICULAR_RUN}, {100, ISO_EPISODE_FLUTTER}};

    for (gsize i = 0; i < G_N_ELEMENTS(clicks); i++) {
        int found = iso_trend_find_episode(&frame, summary, summary->whole.span,
                                           iso_plot_x_of(&plot, clicks[i].time_s), lane_y);
        g_assert_cmpint(found, >=, 0);
        g_assert_cmpint(g_array_index(holter->episodes, IsoEpisode, found).kind, ==,
                        clicks[i].kind);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/disclosure/asystole", test_asystole_is_drawn_flat);
    g_test_add_func("/disclosure/artefact", test_an_artefact_stays_near_its_row);
    g_test_add_func("/wording/sustained-run", test_a_sustained_run_is_told_by_its_length);
    g_test_add_func("/trend/run-within-flutter", test_a_run_can_be_picked_within_flutter);
    return g_test_run();
}
