#include "analysis/filters/display.h"
#include "support/support.h"

#define RATE_HZ 500.0
#define COUNT 30000

static float *make_sine(double frequency_hz)
{
    float *values = g_new(float, COUNT);
    for (int i = 0; i < COUNT; i++)
        values[i] = (float)sin(2 * G_PI * frequency_hz * i / RATE_HZ);
    return values;
}

/* Over the middle third, where the ends have settled. */
static double amplitude(const float *values)
{
    const int third = COUNT / 3;
    double sum = 0;
    for (int i = third; i < 2 * third; i++)
        sum += values[i] * values[i];
    return sqrt(2 * sum / third);
}

static double one_pass_gain(const IsoFilter *filter, double frequency_hz)
{
    g_autofree float *values = make_sine(frequency_hz);
    iso_filter_run(filter, &(IsoFilterState){0}, values, COUNT);
    return amplitude(values);
}

static double display_gain(IsoDisplayFilters filters, double frequency_hz)
{
    g_autofree float *values = make_sine(frequency_hz);
    IsoFilter filter = iso_display_filters_design(&filters, RATE_HZ);
    iso_filter_zero_phase(&filter, values, COUNT);
    return amplitude(values);
}

static void test_butterworth_response(void)
{
    const double cutoff_hz = 30;
    for (int order = 1; order <= 9; order++) {
        IsoFilter low = {0};
        IsoFilter high = {0};
        g_assert_true(iso_filter_add_low_pass(&low, order, cutoff_hz, RATE_HZ));
        g_assert_true(iso_filter_add_high_pass(&high, order, cutoff_hz, RATE_HZ));
        for (int hz = 10; hz <= 70; hz += 20) {
            double ratio = tan(G_PI * hz / RATE_HZ) / tan(G_PI * cutoff_hz / RATE_HZ);
            g_assert_cmpfloat_with_epsilon(one_pass_gain(&low, hz),
                                           1 / sqrt(1 + pow(ratio, 2 * order)), 1e-3);
            g_assert_cmpfloat_with_epsilon(one_pass_gain(&high, hz),
                                           1 / sqrt(1 + pow(ratio, -2 * order)), 1e-3);
        }
    }
}

static void test_frequency_past_the_rate(void)
{
    IsoFilter filter = {0};
    g_assert_false(iso_filter_add_low_pass(&filter, 2, 150, 250));
    g_assert_false(iso_filter_add_notch(&filter, 50, 1, 100));
    g_assert_cmpint(filter.count, ==, 0);
}

static void test_display_filters_meet_their_labels(void)
{
    g_assert_cmpfloat_with_epsilon(display_gain((IsoDisplayFilters){.baseline = TRUE}, 0.5),
                                   M_SQRT1_2, 0.005);
    for (int hz = 40; hz <= 150; hz += 110)
        g_assert_cmpfloat_with_epsilon(display_gain((IsoDisplayFilters){.low_pass_hz = hz}, hz),
                                       M_SQRT1_2, 0.005);
    for (int hz = 50; hz <= 60; hz += 10) {
        g_assert_cmpfloat(display_gain((IsoDisplayFilters){.mains_hz = hz}, hz + 0.1), <, 0.03);
        g_assert_cmpfloat(display_gain((IsoDisplayFilters){.mains_hz = hz}, hz - 10), >, 0.99);
    }
}

static void test_zero_phase_moves_nothing(void)
{
    g_autofree float *values = g_new0(float, COUNT);
    values[COUNT / 2] = 1;
    IsoFilter filter = iso_display_filters_design(&(IsoDisplayFilters){TRUE, 50, 40}, RATE_HZ);
    iso_filter_zero_phase(&filter, values, COUNT);
    g_assert_cmpfloat(values[COUNT / 2], >, 0.1);
    for (int i = 1; i < 500; i++)
        g_assert_cmpfloat_with_epsilon(values[COUNT / 2 - i], values[COUNT / 2 + i], 1e-6);
}

static void test_invalid_samples_part_the_stretches(void)
{
    float values[] = {300, 300, 300, NAN, -5, NAN, NAN, 7, 7, 7, 7};
    IsoFilter filter = iso_display_filters_design(&(IsoDisplayFilters){.baseline = TRUE}, RATE_HZ);
    iso_filter_zero_phase(&filter, values, G_N_ELEMENTS(values));
    for (guint i = 0; i < G_N_ELEMENTS(values); i++) {
        if (i == 3 || i == 5 || i == 6)
            g_assert_true(isnan(values[i]));
        else
            g_assert_cmpfloat_with_epsilon(values[i], 0, 1e-4);
    }
}

static void test_windows_join(void)
{
    g_autofree gint32 *samples = g_new(gint32, COUNT);
    for (int i = 0; i < COUNT; i++)
        samples[i] = g_test_rand_int_range(-500, 500) + (gint32)(1000 * sin(i / 700.0));
    g_autoptr(IsoRecord) record = iso_record_new("test");
    const IsoChannel *channel = iso_test_add_channel(record, "II", RATE_HZ, 1, samples, COUNT);
    iso_test_finish(record);

    IsoFilter filter = iso_display_filters_design(&(IsoDisplayFilters){TRUE, 60, 40}, RATE_HZ);
    g_autofree float *whole = g_new(float, COUNT);
    float window[200];
    g_assert_true(iso_filter_read(&filter, channel, 0, COUNT, whole, NULL));
    g_assert_true(iso_filter_read(&filter, channel, 12000, G_N_ELEMENTS(window), window, NULL));
    for (guint i = 0; i < G_N_ELEMENTS(window); i++)
        g_assert_cmpfloat_with_epsilon(window[i], whole[12000 + i], 0.002);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/filters/butterworth-response", test_butterworth_response);
    g_test_add_func("/filters/frequency-past-the-rate", test_frequency_past_the_rate);
    g_test_add_func("/filters/display-filters-meet-their-labels",
                    test_display_filters_meet_their_labels);
    g_test_add_func("/filters/zero-phase-moves-nothing", test_zero_phase_moves_nothing);
    g_test_add_func("/filters/invalid-samples-part-the-stretches",
                    test_invalid_samples_part_the_stretches);
    g_test_add_func("/filters/windows-join", test_windows_join);
    return g_test_run();
}
