/* The median plot is true to the scale that it prints. */
#include "render/median/frame.h"

#define PIXELS_PER_MM 5

static const cairo_rectangle_t area = {10, 5, 240, 140};

/* Flat but for a block of `height_mv` from `onset_ms`, 100 ms long, on an offset. */
static IsoMedianBeat *make_beat(double rate_hz, int leads, double onset_ms, double height_mv,
                                double offset_mv)
{
    IsoMedianBeat *beat = iso_median_beat_new(rate_hz, (int)(1.2 * rate_hz), -1);
    for (int lead = 0; lead < leads; lead++) {
        float *values = iso_median_beat_add_lead(beat, iso_lead_name(lead));
        for (int n = 0; n < beat->length; n++) {
            double after_ms = 1000 * n / rate_hz - onset_ms;
            values[n] = offset_mv + (after_ms > 0 && after_ms < 100 ? height_mv : 0);
        }
    }
    return beat;
}

static gboolean has_colour(cairo_surface_t *image, double x_mm, double y_mm, IsoColour colour)
{
    cairo_surface_flush(image);
    int stride = cairo_image_surface_get_stride(image);
    int x = (int)(x_mm * PIXELS_PER_MM);
    for (int y = (int)(y_mm * PIXELS_PER_MM) - 1; y <= (int)(y_mm * PIXELS_PER_MM) + 1; y++) {
        guint32 pixel = ((guint32 *)(cairo_image_surface_get_data(image) + y * stride))[x];
        if (fabs((pixel >> 16 & 255) / 255.0 - colour.red) < 0.22 &&
            fabs((pixel >> 8 & 255) / 255.0 - colour.green) < 0.22 &&
            fabs((pixel & 255) / 255.0 - colour.blue) < 0.22)
            return TRUE;
    }
    return FALSE;
}

static cairo_surface_t *draw(const IsoMedianPlot *plot, const IsoPalette *palette)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1300, 750);
    g_autoptr(cairo_t) cr = cairo_create(image);
    cairo_scale(cr, PIXELS_PER_MM, PIXELS_PER_MM);
    iso_median_plot_draw(cr, palette, plot, NULL, area);
    return image;
}

static void test_two_beats_on_one_scale(void)
{
    g_autoptr(IsoMedianBeat) now = make_beat(500, 12, 450, 1, 0);
    g_autoptr(IsoMedianBeat) earlier = make_beat(250, 6, 300, -0.5, 0.3);
    const double now_ms[] = {300, 400, 450, 550, 850};
    const double earlier_ms[] = {150, 250, 300, 400, 700};
    IsoMedianPlot plot = {now, now_ms, .other = earlier, .other_bounds_ms = earlier_ms};
    const IsoPalette *palette = iso_palette_get(ISO_THEME_LIGHT);
    g_autoptr(cairo_surface_t) image = draw(&plot, palette);

    IsoMedianFrame frame = iso_median_frame_fit(&plot, area);
    g_assert_cmpint(frame.columns, ==, 4);
    g_assert_cmpfloat(frame.speed_mm_s, ==, 50);
    g_assert_cmpfloat(frame.gain_mm_mv, ==, 20);
    for (int lead = 0; lead < 12; lead++) {
        double x = iso_median_frame_x(&frame, lead / 3, 500);
        double baseline = frame.baselines[lead % 3];
        g_assert_true(has_colour(image, x, baseline - 20, palette->trace));
        g_assert_false(has_colour(image, x + 3.5, baseline - 20, palette->trace));
        g_assert_cmpint(has_colour(image, x, baseline + 10, palette->other_trace), ==, lead < 6);
    }
}

static void test_positions_give_times_back(void)
{
    g_autoptr(IsoMedianBeat) beat = make_beat(500, 12, 450, 4, 0);
    const double bounds_ms[] = {100, 200, 450, 550, 1100};
    for (int superimposed = FALSE; superimposed <= TRUE; superimposed++) {
        IsoMedianPlot plot = {beat, bounds_ms, .superimposed = superimposed};
        IsoMedianFrame frame = iso_median_frame_fit(&plot, area);
        g_assert_cmpfloat(frame.baselines[0] - 4 * frame.gain_mm_mv, >=, frame.traces.y);
        for (int column = 0; column < frame.columns; column++) {
            for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
                double x = iso_median_frame_x(&frame, column, bounds_ms[bound]);
                g_assert_cmpint(iso_median_frame_column_at(&frame, x), ==, column);
                g_assert_cmpfloat_with_epsilon(iso_median_frame_ms(&frame, column, x),
                                               bounds_ms[bound], 1e-6);
            }
        }
    }
}

/* Two leads called "ECG", with a block of 1 mV and of -1 mV from 450 to 550 ms. */
static IsoMedianBeat *make_namesakes(void)
{
    IsoMedianBeat *beat = iso_median_beat_new(500, 600, -1);
    for (int lead = 0; lead < 2; lead++) {
        float *values = iso_median_beat_add_lead(beat, "ECG");
        for (int n = 225; n < 275; n++)
            values[n] = lead == 0 ? 1 : -1;
    }
    return beat;
}

static void test_namesakes_are_paired_in_order(void)
{
    g_autoptr(IsoMedianBeat) now = make_namesakes();
    g_autoptr(IsoMedianBeat) earlier = make_namesakes();
    IsoMedianPlot plot = {now, .other = earlier};
    IsoMedianFrame frame = iso_median_frame_fit(&plot, area);
    for (guint lead = 0; lead < 2; lead++) {
        double level_mv;
        g_assert_true(iso_median_frame_other(&frame, &plot, lead, &level_mv) ==
                      g_array_index(earlier->leads, IsoMedianLead, lead).values_mv);
    }
}

static void test_one_namesake_is_emphasised(void)
{
    g_autoptr(IsoMedianBeat) beat = make_namesakes();
    IsoMedianPlot plot = {beat, .superimposed = TRUE,
                          .emphasised = &g_array_index(beat->leads, IsoMedianLead, 0)};
    const IsoPalette *palette = iso_palette_get(ISO_THEME_LIGHT);
    g_autoptr(cairo_surface_t) image = draw(&plot, palette);
    IsoMedianFrame frame = iso_median_frame_fit(&plot, area);
    double x = iso_median_frame_x(&frame, 0, 500);
    g_assert_true(has_colour(image, x, frame.baselines[0] - frame.gain_mm_mv, palette->trace));
    g_assert_false(has_colour(image, x, frame.baselines[0] + frame.gain_mm_mv, palette->trace));
}

static void test_the_other_beat_is_named_in_its_colour(void)
{
    g_autoptr(IsoMedianBeat) beat = make_beat(500, 1, 450, 1, 0);
    const IsoPalette *palette = iso_palette_get(ISO_THEME_LIGHT);
    for (int shown = FALSE; shown <= TRUE; shown++) {
        IsoMedianPlot plot = {beat, .other = shown ? beat : NULL, .other_caption = "Then"};
        g_autoptr(cairo_surface_t) image = draw(&plot, palette);
        gboolean found = FALSE;
        for (int step = 1; step < 50; step++)
            found |= has_colour(image, area.x + area.width - 0.2 * step, area.y + area.height - 2.5,
                                palette->other_trace);
        g_assert_cmpint(found, ==, shown);
    }
}

static void test_the_bar_has_a_known_voltage(void)
{
    const IsoPalette *palette = iso_palette_get(ISO_THEME_LIGHT);
    const double bounds_ms[] = {300, 400, 450, 550, 850};
    g_autoptr(IsoMedianBeat) beat = make_beat(500, 1, 450, 2, 0);
    const double bars_mm[] = {1 * 40, 0.5 * 80, 0.2 * 160};
    for (int steps = 0; steps < 3; steps++) {
        IsoMedianPlot plot = {beat, bounds_ms, .gain_steps = steps};
        g_autoptr(cairo_surface_t) image = draw(&plot, palette);
        IsoMedianFrame frame = iso_median_frame_fit(&plot, area);
        g_assert_cmpfloat(frame.gain_mm_mv, ==, 40 << steps);
        int pixels = 0;
        for (int y = (int)frame.traces.y * PIXELS_PER_MM; y < 139 * PIXELS_PER_MM; y++)
            pixels += has_colour(image, area.x + 0.7, (y + 0.5) / PIXELS_PER_MM, palette->trace);
        g_assert_cmpfloat_with_epsilon((double)pixels / PIXELS_PER_MM, bars_mm[steps], 1);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/plot/two-beats-on-one-scale", test_two_beats_on_one_scale);
    g_test_add_func("/plot/positions-give-times-back", test_positions_give_times_back);
    g_test_add_func("/plot/namesakes-are-paired-in-order", test_namesakes_are_paired_in_order);
    g_test_add_func("/plot/one-namesake-is-emphasised", test_one_namesake_is_emphasised);
    g_test_add_func("/plot/other-beat-is-named", test_the_other_beat_is_named_in_its_colour);
    g_test_add_func("/plot/bar-has-a-known-voltage", test_the_bar_has_a_known_voltage);
    return g_test_run();
}
