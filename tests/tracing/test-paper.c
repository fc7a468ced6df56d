#include "analysis/synth/synth.h"
#include "render/paper/caliper.h"
#include "render/paper/trace.h"
#include "render/paper/viewport.h"
#include "render/report/compose.h"
#include "render/report/heading.h"
#include "support/support.h"

#define WIDTH_PX 400
#define HEIGHT_PX 100

static IsoRecord *make_synthetic(double seconds, int leads)
{
    IsoSynthOptions options = iso_synth_default_options();
    options.seconds = seconds;
    options.leads = leads;
    return iso_synth_record(&options, NULL);
}

static IsoSheet *make_sheet(const IsoRecord *record, const IsoPaperSetup *setup)
{
    IsoSheetRequest request = {.setup = setup, .span = {0, 10 * ISO_SECOND}, .height_mm = 120};
    IsoSheet *sheet = iso_sheet_new(record, &request, NULL);
    g_assert_nonnull(sheet);
    return sheet;
}

static void assert_rows(const IsoRecord *record, IsoPaperSetup setup, const char *expected)
{
    g_autoptr(IsoSheet) sheet = make_sheet(record, &setup);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < sheet->cells->len; i++) {
        const IsoCell *cell = &g_array_index(sheet->cells, IsoCell, i);
        g_autofree char *name = iso_cell_format_name(cell);
        if (i > 0)
            g_string_append(text, cell[-1].place.row == cell->place.row ? " " : "|");
        g_string_append(text, name);
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static void test_layouts(void)
{
    g_autoptr(IsoRecord) record = make_synthetic(10, 12);
    IsoPaperSetup setup = iso_paper_setup_default();
    assert_rows(record, setup, "I aVR V1 V4|II aVL V2 V5|III aVF V3 V6|II");
    setup.layout = ISO_LAYOUT_3X4_3;
    assert_rows(record, setup, "I aVR V1 V4|II aVL V2 V5|III aVF V3 V6|II|V1|V5");
    setup.layout = ISO_LAYOUT_6X2;
    setup.cabrera = TRUE;
    assert_rows(record, setup, "aVL V1|I V2|−aVR V3|II V4|aVF V5|III V6");
    setup.layout = ISO_LAYOUT_3X4_1;
    setup.cabrera = FALSE;
    setup.hidden[iso_record_find_lead(record, ISO_LEAD_II)] = TRUE;
    setup.inverted[iso_record_find_lead(record, ISO_LEAD_V6)] = TRUE;
    assert_rows(record, setup, "I aVR V1 V4|aVL V2 V5|III aVF V3 −V6|V1");
}

static void test_columns_follow_in_time(void)
{
    g_autoptr(IsoRecord) record = make_synthetic(10, 12);
    IsoPaperSetup setup = iso_paper_setup_default();
    g_autoptr(IsoSheet) sheet = make_sheet(record, &setup);
    const IsoCell *cell = iso_sheet_cell_at(sheet, 6 * ISO_SECOND, 45);
    g_assert_cmpint(cell->channel->lead, ==, ISO_LEAD_V2);
    g_assert_cmpfloat(iso_sheet_x_at(sheet, cell->span.start_us), ==, 125);
    float stored;
    g_assert_true(iso_channel_read_values(cell->channel, 3000, 1, &stored, NULL));
    g_assert_cmpfloat(iso_cell_value_at(cell, 6 * ISO_SECOND), ==, stored);
}

static void test_offsets_and_other_channels(void)
{
    gint32 samples[1000];
    for (guint i = 0; i < G_N_ELEMENTS(samples); i++)
        samples[i] = i % 100 == 50 ? 301000 : 300000;
    g_autoptr(IsoRecord) record = iso_record_new("test");
    iso_test_add_channel(record, "MLII", 100, 1, samples, G_N_ELEMENTS(samples));
    iso_test_add_channel(record, "V1", 100, 1, samples, G_N_ELEMENTS(samples))->calibrated = FALSE;
    iso_test_add_channel(record, "EEG Fp1", 100, 1, samples, G_N_ELEMENTS(samples));
    iso_test_finish(record);
    IsoPaperSetup setup = iso_paper_setup_default();
    assert_rows(record, setup, "MLII|V1|EEG Fp1");

    g_autoptr(IsoSheet) sheet = make_sheet(record, &setup);
    const IsoCell *cells = &g_array_index(sheet->cells, IsoCell, 0);
    g_assert_cmpfloat_with_epsilon(iso_cell_y_at(&cells[0], 300), cells[0].baseline_mm, 1e-3);
    g_assert_cmpfloat_with_epsilon(iso_cell_y_at(&cells[0], 301), cells[0].baseline_mm - 10, 1e-3);
    g_assert_null(iso_cell_describe_scale(sheet, &cells[0]));
    g_autofree char *uncalibrated = iso_cell_describe_scale(sheet, &cells[1]);
    g_autofree char *fitted = iso_cell_describe_scale(sheet, &cells[2]);
    g_assert_cmpstr(uncalibrated, ==, "not calibrated");
    g_assert_cmpstr(fitted, ==, "scaled to fit: 300 to 301 mV");

    IsoCaliper caliper = {{900 * ISO_MILLISECOND, 100 * ISO_MILLISECOND}, {300.5, 300}};
    g_autofree char *with_voltage = iso_caliper_describe(&caliper, cells[0].channel, FALSE);
    g_autofree char *without = iso_caliper_describe(&caliper, cells[1].channel, FALSE);
    g_assert_cmpstr(with_voltage, ==, "800 ms · 75 bpm · 0.50 mV");
    g_assert_cmpstr(without, ==, "800 ms · 75 bpm");
}

static void test_the_legend_names_only_what_was_done(void)
{
    static const gint32 samples[1000];
    g_autoptr(IsoRecord) slow = iso_record_new("test");
    iso_test_add_channel(slow, "II", 100, 1, samples, G_N_ELEMENTS(samples));
    iso_test_finish(slow);
    IsoPaperSetup setup = iso_paper_setup_default();
    setup.filters = (IsoDisplayFilters){.mains_hz = 60, .low_pass_hz = 40};
    g_autoptr(IsoSheet) sheet = make_sheet(slow, &setup);
    g_autofree char *legend = iso_sheet_describe(sheet, TRUE);
    g_assert_cmpstr(legend, ==, "25 mm/s · 10 mm/mV · Low-pass 40 Hz");

    g_autoptr(IsoRecord) twelve = make_synthetic(10, 12);
    setup.layout = ISO_LAYOUT_STACKED;
    setup.cabrera = setup.inverted[iso_record_find_lead(twelve, ISO_LEAD_AVR)] = TRUE;
    g_autoptr(IsoSheet) cabrera = make_sheet(twelve, &setup);
    const IsoCell *upright = &g_array_index(cabrera->cells, IsoCell, 2);
    g_autofree char *name = iso_cell_format_name(upright);
    g_assert_cmpstr(name, ==, "aVR");
    g_assert_null(iso_cell_describe_scale(cabrera, upright));
}

/* Through a recording, cairo strokes the trace; otherwise our own rasteriser does. */
static cairo_surface_t *draw_values(const float *values, gsize count, gboolean recorded)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_A8, WIDTH_PX, HEIGHT_PX);
    g_autoptr(cairo_surface_t) recording = cairo_recording_surface_create(
        CAIRO_CONTENT_COLOR_ALPHA, &(cairo_rectangle_t){0, 0, WIDTH_PX, HEIGHT_PX});
    g_autoptr(cairo_t) cr = cairo_create(recorded ? recording : image);
    iso_trace_draw(
        cr,
        &(IsoTrace){values, count, 0, (double)WIDTH_PX / (double)count, 50, 10, 1.5, {0, 0, 0, 1}});
    g_autoptr(cairo_t) replay = cairo_create(image);
    cairo_set_source_surface(replay, recording, 0, 0);
    cairo_paint(replay);
    cairo_surface_flush(image);
    return image;
}

static int ink_at(cairo_surface_t *image, int x, int y)
{
    return cairo_image_surface_get_data(image)[y * cairo_image_surface_get_stride(image) + x];
}

static void test_spikes_and_gaps_survive(void)
{
    const gsize per_pixel = 1000;
    const gsize count = WIDTH_PX * per_pixel;
    g_autofree float *values = g_new0(float, count);
    values[100 * per_pixel + 500] = 4;
    values[100 * per_pixel + 501] = -3;
    for (gsize i = 200 * per_pixel; i < 220 * per_pixel; i++)
        values[i] = NAN;

    for (int recorded = 0; recorded <= 1; recorded++) {
        g_autoptr(cairo_surface_t) image = draw_values(values, count, recorded);
        g_assert_cmpint(ink_at(image, 100, 10), >, 200);
        g_assert_cmpint(ink_at(image, 100, 79), >, 200);
        g_assert_cmpint(ink_at(image, 100, 8), ==, 0);
        g_assert_cmpint(ink_at(image, 100, 81), ==, 0);
        g_assert_cmpint(ink_at(image, 190, 50), >, 150);
        g_assert_cmpint(ink_at(image, 210, 50), ==, 0);
    }
}

static void test_rasteriser_agrees_with_cairo(void)
{
    float values[700];
    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
        values[i] = (float)(6 * sin(i * i / 9000.0));
    g_autoptr(cairo_surface_t) ours = draw_values(values, G_N_ELEMENTS(values), FALSE);
    g_autoptr(cairo_surface_t) cairos = draw_values(values, G_N_ELEMENTS(values), TRUE);
    int ink = 0;
    int difference = 0;
    for (int y = 0; y < HEIGHT_PX; y++) {
        for (int x = 0; x < WIDTH_PX; x++) {
            ink += ink_at(cairos, x, y);
            difference += ABS(ink_at(ours, x, y) - ink_at(cairos, x, y));
        }
    }
    g_assert_cmpfloat((double)difference / ink, <, 0.1);
}

static void test_envelopes_keep_one_sample(void)
{
    const gint64 count = 5000000;
    g_autofree gint32 *samples = g_new0(gint32, count);
    samples[3210987] = 2500;
    for (gint64 i = 1000000; i < 1100000; i++)
        samples[i] = ISO_SAMPLE_INVALID;
    g_autoptr(IsoRecord) record = iso_record_new("test");
    iso_test_add_channel(record, "II", 1000, 1, samples, count);
    iso_test_finish(record);

    IsoPaperSetup setup = iso_paper_setup_default();
    setup.filters.low_pass_hz = 40;
    IsoSheetRequest request = {
        .setup = &setup, .span = {0, record->duration_us}, .height_mm = 50, .may_not_wait = TRUE};
    g_autoptr(IsoSheet) waiting = iso_sheet_new(record, &request, NULL);
    g_assert_true(waiting->lacks_envelopes);

    g_autoptr(IsoEnvelopes) envelopes = iso_envelopes_build(record, NULL, NULL);
    request.envelopes = envelopes;
    g_autoptr(IsoSheet) sheet = iso_sheet_new(record, &request, NULL);
    const IsoCell *cell = &g_array_index(sheet->cells, IsoCell, 0);
    g_assert_cmpint(sheet->setup.filters.low_pass_hz, ==, 0);
    g_assert_cmpuint(cell->series.count, <, 20000);
    g_assert_true(isnan(iso_cell_value_at(cell, 1050 * ISO_SECOND)));
    gsize peak = 0;
    for (gsize i = 0; i < cell->series.count; i++)
        peak = cell->series.values[i] > cell->series.values[peak] ? i : peak;
    g_assert_cmpfloat(cell->series.values[peak], ==, 2.5);
    g_assert_cmpfloat_with_epsilon(cell->series.start_s + (double)peak * cell->series.step_s,
                                   3210.987, 2 * cell->series.step_s);
}

static guint32 pixel_at(cairo_surface_t *image, int x, int y)
{
    const guchar *row =
        cairo_image_surface_get_data(image) + (gsize)y * cairo_image_surface_get_stride(image);
    return ((const guint32 *)row)[x];
}

/* At four pixels to the millimetre, with the first sample 40 from the left. */
static cairo_surface_t *draw_flat_record(gboolean with_gap_and_spike)
{
    static const gint32 samples[1000];
    g_autoptr(IsoRecord) record = iso_record_new("test");
    IsoChannel *channel =
        iso_test_add_channel(record, "II", 100, 1, samples, G_N_ELEMENTS(samples));
    if (with_gap_and_spike) {
        iso_channel_add_run(channel, 0, 100, 0);
        iso_channel_add_run(channel, 200, 800, 2 * ISO_SECOND);
        IsoAnnotationSet *set = iso_annotation_set_new("device");
        iso_annotation_set_add(
            set, (IsoAnnotation){.time_us = 3 * ISO_SECOND, .code = ISO_CODE_PACER_SPIKE});
        iso_record_add_annotation_set(record, set);
    }
    iso_test_finish(record);

    IsoPaperSetup setup = iso_paper_setup_default();
    g_autoptr(IsoSheet) sheet = make_sheet(record, &setup);
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH_PX, HEIGHT_PX);
    g_autoptr(cairo_t) cr = cairo_create(image);
    cairo_scale(cr, 4, 4);
    IsoSheetView view = {.palette = iso_palette_get(ISO_THEME_LIGHT), .em = 2.5, .line_width = 0.3};
    iso_sheet_draw_in(cr, sheet, &view, (cairo_rectangle_t){0, 0, 100, 25});
    cairo_surface_flush(image);
    return image;
}

static void test_gaps_and_recorded_spikes_are_marked(void)
{
    g_autoptr(cairo_surface_t) plain = draw_flat_record(FALSE);
    g_autoptr(cairo_surface_t) marked = draw_flat_record(TRUE);
    g_assert_cmphex(pixel_at(plain, 190, 50), !=, pixel_at(marked, 190, 50));
    g_assert_cmphex(pixel_at(plain, 290, 50), ==, pixel_at(marked, 290, 50));
    g_assert_cmphex(pixel_at(plain, 340, 17), !=, pixel_at(marked, 340, 17));
    g_assert_cmphex(pixel_at(plain, 350, 17), ==, pixel_at(marked, 350, 17));
}

static void test_long_statements_get_more_pages(void)
{
    g_autoptr(IsoRecord) record = make_synthetic(10, 12);
    g_autoptr(IsoReport) report = iso_report_new();
    IsoReportContents contents = {
        .record = record, .report = report, .setup = iso_paper_setup_default()};
    const guint statements[] = {10, 30, 90};
    for (guint i = 0; i < G_N_ELEMENTS(statements); i++) {
        while (report->statements->len < statements[i])
            iso_report_add(report, "A statement", NULL, NULL, ISO_ORIGIN_READER);
        g_autoptr(IsoPages) pages = iso_report_compose(&contents, NULL, NULL);
        g_assert_cmpuint(iso_pages_count(pages), ==, i + 1);
    }
}

static void test_a_files_confirmation_is_told_from_the_readers(void)
{
    g_autoptr(IsoRecord) record = iso_record_new("test");
    iso_test_add_channel(record, "II", 100, 1, (const gint32[100]){0}, 100);
    IsoReport *report = record->stored_report = iso_report_new();
    report->status = ISO_REPORT_CONFIRMED;
    report->confirmed_by = g_strdup("Dr A");
    iso_test_finish(record);
    g_assert_true(iso_heading_is_confirmed_in_file(record, report));
    g_autofree char *status = iso_heading_describe_status_in_file(report);
    g_assert_cmpstr(status, ==, "Confirmed in the file by Dr A");

    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    iso_review_set_report(review, report);
    g_autoptr(IsoRecord) reviewed = iso_record_with_review(record, review);
    g_assert_false(iso_heading_is_confirmed_in_file(reviewed, report));
}

static void test_fit_shows_a_resting_ecg_whole(void)
{
    static const int sizes[][2] = {{915, 540}, {1560, 900}, {3400, 1900}, {2500, 560}};
    g_autoptr(IsoRecord) record = make_synthetic(10, 12);
    IsoPaperSetup setup = iso_paper_setup_default();
    for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
        for (setup.layout = 0; setup.layout < ISO_LAYOUT_COUNT; setup.layout++) {
            IsoViewport viewport = {0};
            iso_viewport_configure(&viewport, record, &setup, FALSE, sizes[i][0], sizes[i][1]);
            g_assert_cmpint(iso_viewport_get_visible(&viewport).end_us, ==, record->duration_us);
            g_assert_false(iso_viewport_scrolls_vertically(&viewport));
        }
    }
}

static void test_zoom_from_a_beat_to_a_week(void)
{
    g_autoptr(IsoRecord) record = make_synthetic(7 * 86400, 2);
    IsoPaperSetup setup = iso_paper_setup_default();
    IsoViewport viewport = {0};
    iso_viewport_configure(&viewport, record, &setup, FALSE, 1200, 600);
    for (int i = 0; i < 40; i++)
        iso_viewport_zoom(&viewport, 0.7, 600, 300);
    g_assert_cmpint(ABS(iso_viewport_get_page_us(&viewport) - record->duration_us), <, 10);

    IsoTime under_pointer_us = iso_viewport_time_at(&viewport, 800);
    for (int i = 0; i < 60; i++)
        iso_viewport_zoom(&viewport, 1.4, 800, 300);
    g_assert_cmpint(iso_viewport_get_page_us(&viewport), <, 500 * ISO_MILLISECOND);
    g_assert_cmpint(ABS(iso_viewport_time_at(&viewport, 800) - under_pointer_us), <, 100);
    IsoSheetRequest request = iso_viewport_get_request(&viewport, &setup);
    g_assert_cmpfloat(setup.speed_mm_s, ==, 25);
    g_assert_cmpint(request.span.start_us, <=, viewport.start_us);
    g_assert_cmpint(request.span.end_us, >=, iso_viewport_get_visible(&viewport).end_us);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/paper/layouts", test_layouts);
    g_test_add_func("/paper/columns-follow-in-time", test_columns_follow_in_time);
    g_test_add_func("/paper/offsets-and-other-channels", test_offsets_and_other_channels);
    g_test_add_func("/paper/spikes-and-gaps-survive", test_spikes_and_gaps_survive);
    g_test_add_func("/paper/rasteriser-agrees-with-cairo", test_rasteriser_agrees_with_cairo);
    g_test_add_func("/paper/envelopes-keep-one-sample", test_envelopes_keep_one_sample);
    g_test_add_func("/paper/fit-shows-a-resting-ecg-whole", test_fit_shows_a_resting_ecg_whole);
    g_test_add_func("/paper/zoom-from-a-beat-to-a-week", test_zoom_from_a_beat_to_a_week);
    g_test_add_func("/paper/gaps-and-recorded-spikes-are-marked",
                    test_gaps_and_recorded_spikes_are_marked);
    g_test_add_func("/paper/long-statements-get-more-pages", test_long_statements_get_more_pages);
    g_test_add_func("/paper/legend-names-only-what-was-done",
                    test_the_legend_names_only_what_was_done);
    g_test_add_func("/paper/files-confirmation-is-told-from-the-readers",
                    test_a_files_confirmation_is_told_from_the_readers);
    return g_test_run();
}
