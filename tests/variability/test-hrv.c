/* Variability against check values and closed forms. */
#include "analysis/synth/synth.h"
#include "analysis/variability/dfa.h"
#include "analysis/variability/survey.h"
#include "support/support.h"

#define WHOLE ((IsoSpan){0, ISO_MAX_DURATION_US})

static IsoRhythm new_rhythm(void)
{
    return (IsoRhythm){iso_beats_new(), g_array_new(FALSE, FALSE, sizeof(IsoSpan))};
}

static void add_beat(IsoRhythm *rhythm, double time_s)
{
    IsoBeat beat = {.time_us = iso_time_from_s(time_s), .label = ISO_BEAT_NORMAL};
    g_array_append_val(rhythm->beats, beat);
}

/* `count` intervals, the pattern over and over. */
static IsoRhythm repeat(const double *pattern_ms, guint length, guint count)
{
    IsoRhythm rhythm = new_rhythm();
    double time_ms = 0;
    for (guint i = 0; i <= count; i++) {
        add_beat(&rhythm, time_ms / 1000);
        time_ms += pattern_ms[i % length];
    }
    return rhythm;
}

static IsoTimeDomain measure(const IsoRhythm *rhythm)
{
    g_auto(IsoTachogram) intervals = {0};
    iso_tachogram_collect(&intervals, rhythm, WHOLE, FALSE);
    return iso_time_domain_measure(iso_intervals_slice_all(intervals.nn));
}

/* As of a woman of 45. */
static IsoVariability *analyse(const IsoRhythm *rhythm, IsoSpan span)
{
    g_autoptr(IsoRecord) record = iso_record_new("Test");
    IsoAnnotationSet *set = iso_annotation_set_new("atr");
    IsoTime last_us = g_array_index(rhythm->beats, IsoBeat, rhythm->beats->len - 1).time_us;
    iso_annotation_set_add(set, (IsoAnnotation){.time_us = last_us, .code = ISO_CODE_NOTE});
    iso_record_add_annotation_set(record, set);
    iso_record_store_field(record, ISO_FIELD_AGE, "45");
    iso_record_store_field(record, ISO_FIELD_SEX, "female");
    iso_test_finish(record);
    IsoVariabilityOptions options = {span, ISO_STRESS_DEFAULT_BASELINES};
    return iso_variability_analyse(record, rhythm, &options, NULL, NULL);
}

static void test_check_values(void)
{
    const double rr_ms[] = {800, 810, 790, 860, 800, 845, 780, 820};
    g_auto(IsoRhythm) rhythm = repeat(rr_ms, 8, 8);
    IsoTimeDomain measures = measure(&rhythm);
    g_assert_cmpfloat_with_epsilon(measures.rmssd_ms, 49.0626, 1e-4);
    g_assert_cmpfloat_with_epsilon(measures.sdnn_ms, 27.3780, 1e-4);
    g_assert_cmpfloat_with_epsilon(measures.pnn50_percent, 42.8571, 1e-4);
    g_assert_cmpfloat(measures.amo_percent, ==, 62.5);
    g_assert_cmpfloat(measures.medsd_ms, ==, 45);
    g_assert_cmpfloat_with_epsilon(iso_stress_score(&measures, &ISO_STRESS_DEFAULT_BASELINES),
                                   51.6667, 1e-4);
    g_assert_cmpint(iso_stress_band(29.9), ==, ISO_STRESS_LOW);
    g_assert_cmpint(iso_stress_band(30), ==, ISO_STRESS_MIDDLE);
    g_assert_cmpint(iso_stress_band(70), ==, ISO_STRESS_MIDDLE);
    g_assert_cmpint(iso_stress_band(70.1), ==, ISO_STRESS_HIGH);
}

static void test_rounding_at_50_ms(void)
{
    const double sample_ms = 1000.0 / 360;
    g_auto(IsoRhythm) exact = repeat((double[]){289 * sample_ms, 307 * sample_ms}, 2, 999);
    g_assert_cmpfloat(measure(&exact).pnn50_percent, ==, 0);
    g_auto(IsoRhythm) over = repeat((double[]){289 * sample_ms, 308 * sample_ms}, 2, 999);
    g_assert_cmpfloat(measure(&over).pnn50_percent, ==, 100);

    /* 101 samples at 128 Hz lie on the edge of a bin, and round to either side of it. */
    g_auto(IsoRhythm) steady = repeat((double[]){101 * 1000.0 / 128}, 1, 500);
    g_assert_cmpfloat(measure(&steady).triangular_index, ==, 1);
}

static void test_left_out(void)
{
    g_auto(IsoRhythm) rhythm =
        repeat((double[]){800, 800, 500, 1100, 900, 900, 4000, 700, 700, 2000, 600, 600}, 12, 12);
    g_array_index(rhythm.beats, IsoBeat, 3).label = ISO_BEAT_VENTRICULAR;
    IsoSpan gap = {11 * ISO_SECOND, 12 * ISO_SECOND};
    g_array_append_val(rhythm.unreadable, gap);

    g_auto(IsoTachogram) intervals = {0};
    iso_tachogram_collect(&intervals, &rhythm, WHOLE, FALSE);
    g_assert_cmpuint(intervals.total, ==, 12);
    g_assert_cmpuint(intervals.rr->len, ==, 11);
    g_assert_cmpuint(intervals.nn->len, ==, 8);
    g_assert_cmpuint(intervals.left_out[ISO_LEFT_OUT_UNREADABLE], ==, 1);
    g_assert_cmpuint(intervals.left_out[ISO_LEFT_OUT_NOT_NORMAL], ==, 2);
    g_assert_cmpuint(intervals.left_out[ISO_LEFT_OUT_IMPLAUSIBLE], ==, 1);
    g_assert_cmpuint(measure(&rhythm).differences, ==, 4);
    g_assert_cmpfloat(measure(&rhythm).rmssd_ms, ==, 0);
}

static void test_gate(void)
{
    g_auto(IsoRhythm) rhythm = repeat((double[]){800, 800, 950, 800, 649}, 5, 100);
    g_auto(IsoTachogram) intervals = {0};
    iso_tachogram_collect(&intervals, &rhythm, WHOLE, TRUE);
    g_assert_cmpuint(intervals.left_out[ISO_LEFT_OUT_GATE], ==, 20);
    g_assert_cmpuint(intervals.nn->len, ==, 80);
}

static void test_too_little_data(void)
{
    g_auto(IsoRhythm) rhythm = repeat((double[]){800, 830, 860}, 3, 1000);
    const struct {
        IsoHrvMeasure measure;
        int needed_s;
    } needs[] = {{ISO_HRV_SDNN, 60}, {ISO_HRV_STRESS, 60}, {ISO_HRV_TRIANGULAR_INDEX, 120},
                 {ISO_HRV_LF, 120},  {ISO_HRV_VLF, 300},   {ISO_HRV_SDANN, 600},
                 {ISO_HRV_HF, 60}};
    for (gsize i = 0; i < G_N_ELEMENTS(needs); i++) {
        IsoTime needed_us = needs[i].needed_s * ISO_SECOND;
        g_autoptr(IsoVariability) enough = analyse(&rhythm, (IsoSpan){1, 1 + needed_us});
        g_assert_true(isfinite(enough->values[needs[i].measure]));
        g_assert_null(enough->reasons[needs[i].measure]);
        g_autoptr(IsoVariability) less = analyse(&rhythm, (IsoSpan){1, needed_us * 9 / 10});
        g_assert_true(isnan(less->values[needs[i].measure]));
        g_assert_nonnull(less->reasons[needs[i].measure]);
    }
}

static void test_constant_rate(void)
{
    g_auto(IsoRhythm) rhythm = repeat((double[]){60000.0 / 70}, 1, 1000);
    g_autoptr(IsoVariability) result = analyse(&rhythm, WHOLE);
    g_assert_cmpfloat_with_epsilon(result->values[ISO_HRV_MEAN_RATE], 70, 1e-6);
    g_assert_nonnull(result->reasons[ISO_HRV_LF_HF]);
    g_assert_nonnull(result->reasons[ISO_HRV_DFA_ALPHA1]);
    g_assert_nonnull(result->natural_time[ISO_SERIES_RR].reason);
}

static IsoRhythm make_sines(double seconds)
{
    IsoRhythm rhythm = new_rhythm();
    double time_s = 0;
    while (time_s < seconds) {
        add_beat(&rhythm, time_s);
        double turns = 2 * G_PI * time_s;
        time_s +=
            0.6 + 0.02 * sin(0.02 * turns) + 0.03 * sin(0.1 * turns) + 0.01 * sin(0.25 * turns);
    }
    return rhythm;
}

/* A sine of amplitude A has the power A²/2; a stretch of noise must not change that. */
static void test_spectrum_of_sines(void)
{
    g_auto(IsoRhythm) rhythm = make_sines(1800);
    IsoSpan noise = {700 * ISO_SECOND, 900 * ISO_SECOND};
    g_array_append_val(rhythm.unreadable, noise);
    g_autoptr(IsoVariability) result = analyse(&rhythm, WHOLE);
    g_assert_cmpfloat_with_epsilon(result->values[ISO_HRV_VLF], 200, 6);
    g_assert_cmpfloat_with_epsilon(result->values[ISO_HRV_LF], 450, 9);
    g_assert_cmpfloat_with_epsilon(result->values[ISO_HRV_HF], 50, 2);
    g_assert_cmpfloat_with_epsilon(result->values[ISO_HRV_LF_HF], 9, 0.4);
}

static void test_no_spectrum_in_trigeminy(void)
{
    g_auto(IsoRhythm) rhythm = make_sines(600);
    for (guint i = 0; i < rhythm.beats->len; i += 3)
        g_array_index(rhythm.beats, IsoBeat, i).label = ISO_BEAT_VENTRICULAR;
    g_autoptr(IsoVariability) result = analyse(&rhythm, WHOLE);
    g_assert_null(result->reasons[ISO_HRV_SDNN]);
    g_assert_nonnull(result->reasons[ISO_HRV_HF]);
    g_assert_nonnull(result->reasons[ISO_HRV_RMSSD]);
    g_assert_nonnull(result->reasons[ISO_HRV_STRESS]);
}

static void test_dfa_of_noise(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint count = 50000;
    g_autofree IsoInterval *white = g_new0(IsoInterval, count);
    g_autofree IsoInterval *walk = g_new0(IsoInterval, count);
    for (guint i = 0; i < count; i++) {
        white[i].length_us = g_rand_int_range(random, 700000, 900000);
        walk[i].length_us =
            i == 0 ? 800000 : walk[i - 1].length_us + g_rand_int_range(random, -500, 501);
    }
    g_assert_cmpfloat_with_epsilon(iso_dfa_exponent((IsoIntervalSlice){white, count}, 16, 64), 0.5,
                                   0.03);
    g_assert_cmpfloat_with_epsilon(iso_dfa_exponent((IsoIntervalSlice){walk, count}, 16, 64), 1.5,
                                   0.05);
}

static void test_natural_time_entropy(void)
{
    double entropy = 0;
    iso_natural_time_entropies((double[]){0.8, 0.9, 1.0}, 3, 3, FALSE, &entropy);
    g_assert_cmpfloat_with_epsilon(entropy, 0.05657022, 1e-8);
    iso_natural_time_entropies((double[]){0.8, 0.9, 1.0}, 3, 3, TRUE, &entropy);
    g_assert_cmpfloat_with_epsilon(entropy, 0.05879244, 1e-8);
}

static void test_references_need_a_day(void)
{
    g_auto(IsoRhythm) rhythm = repeat((double[]){1900, 2000, 2100, 2000, 1950}, 5, 35000);
    g_autoptr(IsoVariability) day = analyse(&rhythm, WHOLE);
    g_assert_true(day->day_long);
    g_assert_cmpfloat(day->references[ISO_HRV_SDNN], ==, 129);
    g_assert_cmpfloat(day->references[ISO_HRV_PNN50], ==, 9);
    g_autoptr(IsoVariability) hour = analyse(&rhythm, (IsoSpan){0, 3600 * ISO_SECOND});
    g_assert_false(hour->day_long);
    g_assert_true(isnan(hour->references[ISO_HRV_SDNN]));
}

static void test_cancel(void)
{
    g_autoptr(IsoRecord) record = iso_synth_pulse_example(NULL);
    g_auto(IsoRhythm) rhythm = make_sines(600);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    IsoSurveyOptions options = iso_survey_default_options();
    g_autoptr(GError) error = NULL;
    g_assert_null(iso_survey_new(record, &rhythm, &options, NULL, &(IsoJob){cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/hrv/check-values", test_check_values);
    g_test_add_func("/hrv/rounding-at-50-ms", test_rounding_at_50_ms);
    g_test_add_func("/hrv/left-out", test_left_out);
    g_test_add_func("/hrv/gate", test_gate);
    g_test_add_func("/hrv/too-little-data", test_too_little_data);
    g_test_add_func("/hrv/constant-rate", test_constant_rate);
    g_test_add_func("/hrv/spectrum-of-sines", test_spectrum_of_sines);
    g_test_add_func("/hrv/no-spectrum-in-trigeminy", test_no_spectrum_in_trigeminy);
    g_test_add_func("/hrv/dfa-of-noise", test_dfa_of_noise);
    g_test_add_func("/hrv/natural-time-entropy", test_natural_time_entropy);
    g_test_add_func("/hrv/references-need-a-day", test_references_need_a_day);
    g_test_add_func("/hrv/cancel", test_cancel);
    return g_test_run();
}
