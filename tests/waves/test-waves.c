/* The waves of every beat in every lead. */
#include "analysis/waves/matrix.h"
#include "analysis/waves/series.h"
#include "analysis/waves/walk.h"
#include "subject.h"

static void collect(const GArray *waves, gpointer all)
{
    g_array_append_vals(all, waves->data, waves->len);
}

/* Also checks that each lead's waves are in order and do not overlap. */
static GArray *list_waves(Subject *subject)
{
    GArray *waves = g_array_new(FALSE, FALSE, sizeof(IsoWave));
    g_assert_true(
        iso_waves_walk(subject_get_record(subject), &subject->rhythm, collect, waves, NULL, NULL));
    IsoTime free_from_us[SUBJECT_MOST_LEADS] = {0};
    for (guint i = 0; i < waves->len; i++) {
        IsoWave wave = g_array_index(waves, IsoWave, i);
        g_assert_cmpint(free_from_us[wave.channel], <=, wave.onset_us);
        g_assert_cmpint(wave.onset_us, <, wave.peak_us);
        g_assert_cmpint(wave.peak_us, <, wave.offset_us);
        free_from_us[wave.channel] = wave.offset_us;
    }
    return waves;
}

static guint count_waves(const GArray *waves, guint channel, IsoWaveKind kind, double from_s,
                         double to_s)
{
    guint count = 0;
    for (guint i = 0; i < waves->len; i++) {
        IsoWave wave = g_array_index(waves, IsoWave, i);
        double peak_s = iso_time_to_s(wave.peak_us);
        count += wave.channel == channel && wave.kind == kind && peak_s >= from_s && peak_s < to_s;
    }
    return count;
}

static double beat_s(const Subject *subject, guint beat)
{
    return iso_time_to_s(g_array_index(subject->rhythm.beats, IsoBeat, beat).time_us);
}

static void test_bounds(void)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) subject = subject_new(&options);
    g_autoptr(GArray) waves = list_waves(subject);
    const double onsets_ms[] = {-options.pr_ms, 0, NAN};
    const double ends_ms[] = {options.p_ms - options.pr_ms, options.qrs_ms, options.qt_ms};
    guint checked = 0;
    for (guint i = 0; i < waves->len; i++) {
        IsoWave wave = g_array_index(waves, IsoWave, i);
        int beat = iso_beats_find_nearest(subject->rhythm.beats, wave.peak_us, ISO_SECOND / 2);
        /* II and V5 show all three waves plainly. */
        if (beat < 0 || (wave.channel != 1 && wave.channel != 6))
            continue;
        double start_ms = 1000 * beat_s(subject, beat) - ISO_SYNTH_PEAK_SHARE * options.qrs_ms;
        if (wave.kind != ISO_WAVE_T)
            g_assert_cmpfloat_with_epsilon(wave.onset_us / 1e3 - start_ms, onsets_ms[wave.kind],
                                           15);
        g_assert_cmpfloat_with_epsilon(wave.offset_us / 1e3 - start_ms, ends_ms[wave.kind], 18);
        checked++;
    }
    g_assert_cmpuint(checked, >=, 2 * 3 * 9);
}

/* Long enough for more than one batch of stretches. */
static void test_each_wave_once(void)
{
    IsoSynthOptions options = subject_options();
    options.seconds = 520;
    options.leads = 1;
    options.rate_hz = 360;
    options.heart_rate_bpm = 77;
    options.qt_ms = 370;
    g_autoptr(Subject) subject = subject_new(&options);
    g_autoptr(GArray) waves = list_waves(subject);
    for (guint beat = 1; beat + 1 < subject->rhythm.beats->len; beat++) {
        double time_s = beat_s(subject, beat);
        for (int kind = 0; kind < ISO_WAVE_KIND_COUNT; kind++)
            g_assert_cmpuint(count_waves(waves, 0, kind, time_s - 0.3, time_s + 0.45), ==, 1);
    }
}

static void test_no_p_in_fibrillation(void)
{
    IsoSynthOptions options = subject_options();
    options.seconds = 60;
    options.leads = 3;
    options.qt_ms = 0;
    options.af_start_s = 15;
    options.af_seconds = 45;
    g_autoptr(Subject) subject = subject_new(&options);
    g_autoptr(GArray) waves = list_waves(subject);
    g_assert_cmpuint(count_waves(waves, 0, ISO_WAVE_P, 1, 11), ==, 10);
    g_assert_cmpuint(count_waves(waves, 0, ISO_WAVE_QRS, 20, 60), >, 45);
    g_assert_cmpuint(count_waves(waves, 0, ISO_WAVE_P, 20, 60), ==, 0);
}

static void test_t_cut_off(void)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) subject = subject_new(&options);
    subject->length = subject_sample_at(subject, 6, 290);
    g_array_set_size(subject->rhythm.beats, 7);
    g_autoptr(GArray) waves = list_waves(subject);
    for (guint channel = 0; channel < ISO_LEAD_COUNT; channel++) {
        double from_s = beat_s(subject, 6) - 0.1;
        g_assert_cmpuint(count_waves(waves, channel, ISO_WAVE_QRS, from_s, 10), ==, 1);
        g_assert_cmpuint(count_waves(waves, channel, ISO_WAVE_T, from_s, 10), ==, 0);
    }
}

static void test_blocked_p(void)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) subject = subject_new(&options);
    double blocked_s = beat_s(subject, 4);
    int from = subject_sample_at(subject, 4, -60);
    for (int lead = 0; lead < subject->lead_count; lead++) {
        for (int n = from; n < subject_sample_at(subject, 4, 450); n++)
            subject->values_mv[lead][n] = NAN;
        iso_series_bridge(subject->values_mv[lead], subject->length);
    }
    g_array_remove_index(subject->rhythm.beats, 4);
    g_autoptr(GArray) waves = list_waves(subject);
    for (int kind = 0; kind < ISO_WAVE_KIND_COUNT; kind++)
        g_assert_cmpuint(count_waves(waves, 1, kind, blocked_s - 0.3, blocked_s + 0.5), ==,
                         kind == ISO_WAVE_P);
}

static void test_lead_that_drops_out(void)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) subject = subject_new(&options);
    subject_fill(subject, 4, subject_sample_at(subject, 4, 500), subject->length, 0);
    g_autoptr(GArray) waves = list_waves(subject);
    double lost_s = beat_s(subject, 4) + 0.55;
    g_assert_cmpuint(count_waves(waves, 4, ISO_WAVE_QRS, 0, lost_s), ==, 5);
    for (int kind = 0; kind < ISO_WAVE_KIND_COUNT; kind++)
        g_assert_cmpuint(count_waves(waves, 4, kind, lost_s, 10), ==, 0);
}

static void test_cancelling(void)
{
    IsoSynthOptions options = subject_options();
    options.leads = 1;
    g_autoptr(Subject) subject = subject_new(&options);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_autoptr(GError) error = NULL;
    g_assert_null(iso_strip_measure(subject_get_record(subject), &subject->rhythm,
                                    (IsoSpan){0, ISO_SECOND}, &(IsoJob){cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

/* The same bits as the plain loop, whichever instructions this processor has. */
static void test_product(void)
{
    enum {
        ROWS = 8,
        DEPTH = 15,
        COLUMNS = 32,
        STEP = 5
    };
    float left[ROWS * STEP + DEPTH];
    float right[DEPTH * COLUMNS];
    float out[ROWS * COLUMNS] = {0};
    for (gsize i = 0; i < G_N_ELEMENTS(left); i++)
        left[i] = g_test_rand_double_range(-1, 1);
    for (gsize i = 0; i < G_N_ELEMENTS(right); i++)
        right[i] = g_test_rand_double_range(-1, 1);
    iso_matrix_multiply(&(IsoProduct){out, COLUMNS, left, STEP, 1, right, ROWS, DEPTH, COLUMNS});
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        float sum = 0;
        for (int depth = 0; depth < DEPTH; depth++)
            sum += left[i / COLUMNS * STEP + depth] * right[depth * COLUMNS + i % COLUMNS];
        g_assert_cmpfloat(out[i], ==, sum);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/waves/bounds", test_bounds);
    g_test_add_func("/waves/each-wave-once", test_each_wave_once);
    g_test_add_func("/waves/no-p-in-fibrillation", test_no_p_in_fibrillation);
    g_test_add_func("/waves/t-cut-off", test_t_cut_off);
    g_test_add_func("/waves/blocked-p", test_blocked_p);
    g_test_add_func("/waves/lead-that-drops-out", test_lead_that_drops_out);
    g_test_add_func("/waves/cancelling", test_cancelling);
    g_test_add_func("/waves/product", test_product);
    return g_test_run();
}
