/* Synthetic records, and the pulses and pressures found in them. */
#include "analysis/pulse/lock-in.h"
#include "analysis/synth/synth.h"
#include "analysis/variability/statistics.h"
#include "analysis/variability/survey.h"
#include "base/error.h"
#include "support/support.h"

enum {
    ECG,
    PPG,
    IMPEDANCE,
    CARRIER,
    REFERENCE
};

static IsoSynthOptions with_sensors(double seconds)
{
    IsoSynthOptions options = iso_synth_default_options();
    options.seconds = seconds;
    options.rate_hz = 250;
    options.leads = 1;
    options.pulse = options.impedance = options.annotate = TRUE;
    return options;
}

static IsoTime arrival_of(const IsoSynthBeat *beat)
{
    return beat->time_us + llround(beat->transit_ms * 1000.0);
}

static const IsoSynthBeat *true_beat_at(const GArray *truth, IsoTime pulse_us)
{
    for (guint i = 0; i < truth->len; i++) {
        const IsoSynthBeat *beat = &g_array_index(truth, IsoSynthBeat, i);
        if (ABS(arrival_of(beat) - pulse_us) < 60 * ISO_MILLISECOND)
            return beat;
    }
    return NULL;
}

static void assert_pulses(const IsoPulseTrain *train, const GArray *truth, double least_share,
                          double largest_sd_ms)
{
    IsoMoments errors = {0};
    guint false_pulses = 0;
    /* The first pulse may come from a beat before the record. */
    for (guint i = 1; i < train->pulses->len; i++) {
        IsoTime time_us = g_array_index(train->pulses, IsoPulse, i).time_us;
        const IsoSynthBeat *beat = true_beat_at(truth, time_us);
        if (beat != NULL)
            iso_moments_add(&errors, (double)(time_us - arrival_of(beat)) / 1000);
        false_pulses += beat == NULL;
    }
    g_test_message("%.0f of %u, %u false, error %.2f ms, SD %.2f ms", errors.count, truth->len,
                   false_pulses, errors.mean, iso_moments_sd(&errors));
    g_assert_cmpuint(false_pulses, ==, 0);
    g_assert_cmpfloat(errors.count + 2, >=, least_share * truth->len);
    g_assert_cmpfloat(iso_moments_sd(&errors), <, largest_sd_ms);
}

static void assert_found(IsoSynthOptions options, int channel, double least_share,
                         double largest_sd_ms)
{
    g_autoptr(IsoRecord) record = iso_synth_record(&options, NULL);
    g_autoptr(GArray) truth = iso_synth_list_beats(&options, NULL);
    const IsoChannel *sensor = iso_record_get_channel(record, channel);
    g_autoptr(IsoPulseTrain) train = iso_pulse_train_find(sensor, sensor->kind, NULL, NULL);
    assert_pulses(train, truth, least_share, largest_sd_ms);
}

static void test_synth_reads_alike_in_any_window(void)
{
    IsoSynthOptions options = with_sensors(20);
    options.ventricular_share = 0.2;
    g_autoptr(IsoRecord) record = iso_synth_record(&options, NULL);
    for (int channel = ECG; channel <= IMPEDANCE; channel++) {
        gint32 whole[5000];
        gint32 pieces[5000];
        const IsoChannel *signal = iso_record_get_channel(record, channel);
        g_assert_true(iso_channel_read(signal, 0, 5000, whole, NULL));
        for (int first = 0; first < 5000; first += 8)
            g_assert_true(iso_channel_read(signal, first, 8, pieces + first, NULL));
        g_assert_cmpmem(whole, sizeof whole, pieces, sizeof pieces);
    }
}

static void test_rates(void)
{
    const double rates_bpm[] = {0, 35, 50, 70, 110, 150, 180};
    for (gsize i = 0; i < G_N_ELEMENTS(rates_bpm); i++) {
        IsoSynthOptions options = with_sensors(260);
        options.heart_rate_bpm = rates_bpm[i];
        assert_found(options, PPG, 1, 3);
        assert_found(options, IMPEDANCE, 1, 6);
    }
}

static void test_slow_and_noisy_sampling(void)
{
    IsoSynthOptions options = with_sensors(200);
    options.rate_hz = 50;
    assert_found(options, PPG, 1, 3);
    options.noise_uv = 60;
    assert_found(options, PPG, 0.99, 12);
}

static void test_arrhythmia(void)
{
    IsoSynthOptions options = with_sensors(300);
    options.ventricular_share = options.supraventricular_share = 0.05;
    assert_found(options, PPG, 0.99, 8);
    options = with_sensors(300);
    options.af_seconds = 300;
    assert_found(options, PPG, 0.97, 8);
}

static void test_pause_gets_no_pulse(void)
{
    IsoSynthOptions options = with_sensors(60);
    options.pause_start_s = 20;
    options.pause_seconds = 6;
    assert_found(options, PPG, 1, 4);
}

static IsoChannel *channel_of(gint32 *samples, gint64 length)
{
    IsoChannel *channel = iso_channel_new("PPG", 250);
    iso_channel_take_samples(channel, samples, length);
    return channel;
}

static void test_inverted_with_a_gap(void)
{
    IsoSynthOptions options = with_sensors(100);
    g_autoptr(IsoRecord) record = iso_synth_record(&options, NULL);
    g_autoptr(GArray) truth = iso_synth_list_beats(&options, NULL);
    gint32 *samples = g_new(gint32, 25000);
    g_assert_true(iso_channel_read(iso_record_get_channel(record, PPG), 0, 25000, samples, NULL));
    for (int i = 0; i < 25000; i++)
        samples[i] = i >= 10000 && i < 11000 ? ISO_SAMPLE_INVALID : 100000 - samples[i];
    g_autoptr(IsoChannel) light = channel_of(samples, 25000);
    g_autoptr(IsoPulseTrain) train = iso_pulse_train_find(light, ISO_SIGNAL_PULSE, NULL, NULL);
    assert_pulses(train, truth, 0.94, 4);
    g_assert_cmpuint(train->unreadable->len, ==, 1);
    g_assert_true(iso_spans_overlap(train->unreadable, 41 * ISO_SECOND, 42 * ISO_SECOND));
}

static void test_noise_and_silence_have_no_pulses(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const gint64 lengths[] = {0, 1, 3, 100, 150000};
    for (gsize k = 0; k < G_N_ELEMENTS(lengths); k++) {
        for (int size = 1; size <= 1000; size *= 1000) {
            gint32 *samples = g_new(gint32, lengths[k] + 1);
            for (gint64 i = 0; i < lengths[k]; i++)
                samples[i] = 500 + g_rand_int_range(random, 0, size);
            g_autoptr(IsoChannel) channel = channel_of(samples, lengths[k]);
            g_autoptr(IsoPulseTrain) train =
                iso_pulse_train_find(channel, ISO_SIGNAL_PULSE, NULL, NULL);
            g_assert_cmpuint(train->pulses->len, ==, 0);
        }
    }
}

static void test_lock_in(void)
{
    IsoSynthOptions options = with_sensors(6);
    options.rate_hz = 100;
    options.noise_uv = 0;
    options.carrier = TRUE;
    g_autoptr(IsoRecord) record = iso_synth_record(&options, NULL);
    g_autoptr(IsoChannel) found = iso_lock_in_demodulate(iso_record_get_channel(record, CARRIER),
                                                         iso_record_get_channel(record, REFERENCE),
                                                         ISO_SYNTH_REFERENCE_OHM, NULL, NULL);
    float ours[580];
    float truth[580];
    g_assert_true(iso_channel_read_values(found, 10, 580, ours, NULL));
    g_assert_true(
        iso_channel_read_values(iso_record_get_channel(record, IMPEDANCE), 10, 580, truth, NULL));
    /* A pulse is 0.05 ohms. */
    for (int i = 0; i < 580; i++)
        g_assert_cmpfloat_with_epsilon(ours[i], truth[i], 0.003);

    g_autoptr(GError) error = NULL;
    const IsoChannel *ecg = iso_record_get_channel(record, ECG);
    g_assert_null(iso_lock_in_demodulate(ecg, ecg, 100, NULL, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_UNAVAILABLE);
}

/* Three steady half minutes, whose pressures follow from the formulas. */
static IsoPulseTrain *make_steps(void)
{
    const struct {
        IsoTime period_ms;
        float level_ohm;
        float fall_ohm;
    } steps[] = {{1000, 50, 0.05F}, {750, 50, 0.05F}, {1000, 55, 0.06F}};
    IsoPulseTrain *train = g_atomic_rc_box_new(IsoPulseTrain);
    train->pulses = g_array_new(FALSE, FALSE, sizeof(IsoPulse));
    train->unreadable = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    for (IsoTime time_ms = 0; time_ms < 90000; time_ms += steps[time_ms / 30000].period_ms) {
        IsoPulse pulse = {time_ms * ISO_MILLISECOND, steps[time_ms / 30000].level_ohm,
                          steps[time_ms / 30000].fall_ohm, TRUE};
        g_array_append_val(train->pulses, pulse);
    }
    return train;
}

static void assert_pressure_at(const IsoPressure *pressure, int time_s, double systolic,
                               double diastolic)
{
    const IsoPressureBeat *beat = (const IsoPressureBeat *)pressure->beats->data;
    while (beat->time_us < time_s * ISO_SECOND)
        beat++;
    g_assert_cmpfloat_with_epsilon(beat->systolic_mmhg, systolic, 1e-3);
    g_assert_cmpfloat_with_epsilon(beat->diastolic_mmhg, diastolic, 1e-3);
}

static void test_impedance_formulas(void)
{
    g_autoptr(IsoRecord) record = iso_synth_pulse_example(NULL);
    g_autoptr(IsoPulseTrain) train = make_steps();
    g_autoptr(GArray) cuffs = g_array_new(FALSE, FALSE, sizeof(IsoCuff));
    g_autoptr(GError) error = NULL;
    g_assert_null(
        iso_pressure_estimate(record, ISO_PRESSURE_IMPEDANCE, train, NULL, cuffs, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_UNAVAILABLE);

    g_array_append_vals(cuffs, &(IsoCuff){15 * ISO_SECOND, 120, 80}, 1);
    g_autoptr(IsoPressure) one =
        iso_pressure_estimate(record, ISO_PRESSURE_IMPEDANCE, train, NULL, cuffs, NULL);
    double faster = 80 * pow(1.5, 0.25);
    double higher = 80 * pow(1.5, 1 - 1 / 1.21);
    assert_pressure_at(one, 15, 120, 80);
    assert_pressure_at(one, 45, faster + 40, faster);
    assert_pressure_at(one, 75, higher + 48, higher);

    g_array_append_vals(cuffs, &(IsoCuff){45 * ISO_SECOND, 140, 100}, 1);
    g_autoptr(IsoPressure) two =
        iso_pressure_estimate(record, ISO_PRESSURE_IMPEDANCE, train, NULL, cuffs, NULL);
    g_assert_null(two->warning);
    assert_pressure_at(two, 15, 120, 80);
    assert_pressure_at(two, 45, 140, 100);

    g_array_index(cuffs, IsoCuff, 1) = (IsoCuff){45 * ISO_SECOND, 100, 60};
    g_autoptr(IsoPressure) contrary =
        iso_pressure_estimate(record, ISO_PRESSURE_IMPEDANCE, train, NULL, cuffs, NULL);
    g_assert_nonnull(contrary->warning);
}

static IsoSurvey *survey_of(const IsoRecord *record, const GArray *beats, IsoPressureMethod method,
                            const IsoSurvey *earlier)
{
    IsoSurveyOptions options = iso_survey_default_options();
    options.method = method;
    IsoRhythm rhythm = {(GArray *)beats, record->gaps};
    return iso_survey_new(record, &rhythm, &options, earlier, NULL, NULL);
}

static void test_example_pressures(void)
{
    g_autoptr(IsoRecord) example = iso_synth_pulse_example(NULL);
    IsoSynthOptions options = with_sensors(iso_time_to_s(example->duration_us));
    g_autoptr(GArray) truth = iso_synth_list_beats(&options, NULL);
    g_autoptr(IsoRecord) annotated = iso_synth_record(&options, NULL);
    g_autoptr(GArray) beats = iso_annotation_set_to_beats(annotated->annotation_sets->pdata[0]);

    for (IsoPressureMethod method = 0; method < ISO_PRESSURE_METHOD_COUNT; method++) {
        g_autoptr(IsoSurvey) survey = survey_of(example, beats, method, NULL);
        IsoMoments systolic = {0};
        IsoMoments diastolic = {0};
        for (guint i = 0; i < survey->pressure->beats->len; i++) {
            const IsoPressureBeat *ours =
                &g_array_index(survey->pressure->beats, IsoPressureBeat, i);
            const IsoSynthBeat *beat = true_beat_at(truth, ours->time_us);
            iso_moments_add(&systolic, fabs(ours->systolic_mmhg - beat->systolic_mmhg));
            iso_moments_add(&diastolic, fabs(ours->diastolic_mmhg - beat->diastolic_mmhg));
        }
        g_test_message("%s: mean absolute error %.2f/%.2f mmHg", iso_pressure_method_key(method),
                       systolic.mean, diastolic.mean);
        g_assert_cmpfloat(systolic.count, >, 0.98 * truth->len);
        g_assert_cmpfloat(systolic.mean, <, 2);
        g_assert_cmpfloat(diastolic.mean, <, method == ISO_PRESSURE_IMPEDANCE ? 1 : 3);

        g_autoptr(GArray) edited = g_array_copy(beats);
        g_array_index(edited, IsoBeat, 100).label = ISO_BEAT_VENTRICULAR;
        g_autoptr(IsoSurvey) after = survey_of(example, edited, method, survey);
        g_assert_true(after->optical == survey->optical);
        g_assert_cmpuint(after->transit.count, ==, survey->transit.count - 1);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/synth/reads-alike-in-any-window", test_synth_reads_alike_in_any_window);
    g_test_add_func("/pulse/rates", test_rates);
    g_test_add_func("/pulse/slow-and-noisy-sampling", test_slow_and_noisy_sampling);
    g_test_add_func("/pulse/arrhythmia", test_arrhythmia);
    g_test_add_func("/pulse/pause-gets-no-pulse", test_pause_gets_no_pulse);
    g_test_add_func("/pulse/inverted-with-a-gap", test_inverted_with_a_gap);
    g_test_add_func("/pulse/noise-and-silence", test_noise_and_silence_have_no_pulses);
    g_test_add_func("/pressure/lock-in", test_lock_in);
    g_test_add_func("/pressure/impedance-formulas", test_impedance_formulas);
    g_test_add_func("/pressure/example", test_example_pressures);
    return g_test_run();
}
