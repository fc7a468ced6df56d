#include "analysis/beats/numbers.h"
#include "base/error.h"
#include "beats/drawing.h"
#include "support/support.h"

static void assert_all_found(const Drawing *drawing)
{
    g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
    assert_same_beats(drawing->beats, rhythm.beats);
    g_assert_cmpuint(rhythm.unreadable->len, ==, 0);
}

static void test_every_rate_and_detector(void)
{
    const double rates_hz[] = {100, 128, 200, 250, 360, 499.7, 1000, 2000, 44100};
    for (gsize i = 0; i < G_N_ELEMENTS(rates_hz); i++) {
        g_autoptr(Drawing) drawing = drawing_new(rates_hz[i], 10);
        drawing_add_run(drawing, FORM_NORMAL, 0.07, 10, 0.8217);
        g_autoptr(IsoRecord) record = drawing_to_record(drawing);
        for (IsoDetector detector = 0; detector < ISO_DETECTOR_COUNT; detector++) {
            g_auto(IsoRhythm) rhythm = detect_or_fail(record, detector);
            assert_same_beats(drawing->beats, rhythm.beats);
        }
    }
}

static void test_heart_rates(void)
{
    const double rates_bpm[] = {20, 30, 45, 100, 150, 200, 240};
    for (gsize i = 0; i < G_N_ELEMENTS(rates_bpm); i++) {
        g_autoptr(Drawing) drawing = drawing_new(250, 30);
        drawing_add_run(drawing, FORM_NORMAL, 0.3, 29.9, 60 / rates_bpm[i]);
        assert_all_found(drawing);
    }
}

static void test_forms(void)
{
    for (Form form = 0; form < FORM_LONE_P; form++) {
        g_autoptr(Drawing) drawing = drawing_new(500, 10);
        drawing_add_run(drawing, form, 0.3, 9.9, 0.857);
        assert_all_found(drawing);
    }
}

/* Variability is measured from these times, across the joints of chunks too. */
static void test_intervals_are_exact(void)
{
    g_autoptr(Drawing) drawing = drawing_new(250, 700);
    drawing_add_run(drawing, FORM_NORMAL, 0.5, 699.5, 0.7777);
    g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
    assert_same_beats(drawing->beats, rhythm.beats);
    const IsoBeat *beats = (IsoBeat *)rhythm.beats->data;
    g_assert_cmpint(ABS(beats[0].time_us - 500000), <, 3000);
    for (guint i = 1; i < rhythm.beats->len; i++)
        g_assert_cmpint(ABS(beats[i].time_us - beats[i - 1].time_us - 777700), <, 1200);
}

static void test_beat_on_a_joint(void)
{
    for (int ms = -30; ms <= 90; ms += 15) {
        g_autoptr(Drawing) drawing = drawing_new(100, 302);
        drawing_add_run(drawing, FORM_NORMAL, 1 + ms / 1000.0, 301.5, 1);
        assert_all_found(drawing);
    }
}

static void test_polarity_gain_and_offset(void)
{
    const double changes[][2] = {{-1, 0}, {0.05, 0}, {500, 0}, {1, 2e6}, {-1, -300}};
    for (gsize k = 0; k < G_N_ELEMENTS(changes); k++) {
        g_autoptr(Drawing) drawing = drawing_new(360, 20);
        drawing_add_run(drawing, FORM_NORMAL, 0.2, 20, 0.9);
        for (int lead = 0; lead < DRAWING_LEADS; lead++)
            for (gint64 i = 0; i < drawing->length; i++)
                drawing->mv[lead][i] = drawing->mv[lead][i] * changes[k][0] + changes[k][1];
        assert_all_found(drawing);
    }
}

static void test_mains_hum(void)
{
    for (int hz = 50; hz <= 60; hz += 10) {
        g_autoptr(Drawing) drawing = drawing_new(500, 20);
        drawing_add_run(drawing, FORM_NORMAL, 0.4, 19.8, 0.9);
        for (int lead = 0; lead < DRAWING_LEADS; lead++)
            for (gint64 i = 0; i < drawing->length; i++)
                drawing->mv[lead][i] += 0.5 * sin(2 * G_PI * hz * (double)i / 500);
        assert_all_found(drawing);
    }
}

static void test_calibration_pulses(void)
{
    g_autoptr(Drawing) drawing = drawing_new(500, 16);
    drawing_add_run(drawing, FORM_NORMAL, 5.6, 14.8, 0.9);
    const double starts_s[] = {0.5, 1.5, 2.5, 3.5, 15.5};
    for (gsize i = 0; i < G_N_ELEMENTS(starts_s); i++)
        drawing_overwrite(drawing, -1, starts_s[i], starts_s[i] + 0.2, 1, 0);
    g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
    assert_same_beats(drawing->beats, rhythm.beats);
}

/* Flat, on the rail, invalid, quiet and wild: as a level and a noise. */
static const double faults[][2] = {{0, 0}, {10, 0}, {NAN, 0}, {0, 0.01}, {0, 3}};

static void test_one_lead_fails(void)
{
    for (gsize k = 0; k < G_N_ELEMENTS(faults); k++) {
        g_autoptr(Drawing) drawing = drawing_new(360, 90);
        drawing_add_run(drawing, FORM_NORMAL, 0.4, 90, 0.8);
        drawing_overwrite(drawing, 0, 10.3, 35.1, faults[k][0], faults[k][1]);
        drawing_overwrite(drawing, 1, 50.3, 90, faults[k][0], faults[k][1]);
        assert_all_found(drawing);
    }
}

static void test_all_leads_fail(void)
{
    for (gsize k = 0; k < G_N_ELEMENTS(faults); k++) {
        if (faults[k][1] == 0.01)
            continue; /* that is an asystole */
        g_autoptr(Drawing) drawing = drawing_new(360, 60);
        drawing_add_run(drawing, FORM_NORMAL, 0.4, 20, 0.8);
        drawing_add_run(drawing, FORM_NORMAL, 40.6, 60, 0.8);
        drawing_overwrite(drawing, -1, 20.1, 40, faults[k][0], faults[k][1]);
        g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
        assert_same_beats(drawing->beats, rhythm.beats);
        g_assert_cmpfloat(covered_s(rhythm.unreadable, 20, 40), >, 19);
        g_assert_cmpfloat(covered_s(rhythm.unreadable, 0, 60), <, 24);
    }
}

static void test_hum_alone_is_a_lost_lead(void)
{
    g_autoptr(Drawing) drawing = drawing_new(500, 60);
    drawing_add_run(drawing, FORM_NORMAL, 0.4, 20, 0.8);
    drawing_add_run(drawing, FORM_NORMAL, 40.6, 60, 0.8);
    for (int lead = 0; lead < DRAWING_LEADS; lead++)
        for (int i = 20 * 500; i < 40 * 500; i++)
            drawing->mv[lead][i] += 0.5 * sin(2 * G_PI * 50 * i / 500);
    g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
    assert_same_beats(drawing->beats, rhythm.beats);
    g_assert_cmpfloat(covered_s(rhythm.unreadable, 20, 40), >, 19);
}

/* Each beat is found or lies in an unreadable stretch, and no other is reported. */
static void assert_none_missed_in_silence(const Drawing *drawing, const IsoRhythm *rhythm)
{
    for (guint i = 0; i < drawing->beats->len; i++) {
        IsoTime time_us = g_array_index(drawing->beats, IsoBeat, i).time_us;
        if (iso_beats_find_nearest(rhythm->beats, time_us, ISO_BEAT_SAME_US) < 0 &&
            !iso_spans_overlap(rhythm->unreadable, time_us, time_us + 1))
            g_test_fail_printf("The beat at %g s is missed", iso_time_to_s(time_us));
    }
    for (guint i = 0; i < rhythm->beats->len; i++) {
        IsoTime time_us = g_array_index(rhythm->beats, IsoBeat, i).time_us;
        g_assert_cmpint(iso_beats_find_nearest(drawing->beats, time_us, ISO_BEAT_SAME_US), >=, 0);
    }
}

static void test_short_hold_is_no_pause(void)
{
    const double lengths_s[] = {0.6, 1, 1.8};
    for (gsize k = 0; k < 2 * G_N_ELEMENTS(lengths_s); k++) {
        double end_s = 20.1 + lengths_s[k / 2];
        g_autoptr(Drawing) drawing = drawing_new(360, 40);
        drawing_add_run(drawing, FORM_NORMAL, 0.4, 40, 0.8);
        drawing_overwrite(drawing, -1, 20.1, end_s, 0, 0);
        if (k % 2)
            drawing_overwrite(drawing, 1, 0, 40, NAN, 0);
        g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
        assert_none_missed_in_silence(drawing, &rhythm);
        g_assert_cmpfloat_with_epsilon(covered_s(rhythm.unreadable, 0, 40), lengths_s[k / 2], 0.1);
    }
}

static void test_holds_that_hide_nothing(void)
{
    g_autoptr(Drawing) padded = drawing_new(500, 10);
    drawing_add_run(padded, FORM_NORMAL, 0.9, 9, 0.8);
    drawing_overwrite(padded, -1, 0, 0.5, 0, 0);
    drawing_overwrite(padded, -1, 9.4, 10, 0, 0);
    assert_all_found(padded);

    g_autoptr(Drawing) noiseless = drawing_new(500, 30);
    drawing_overwrite(noiseless, -1, 0, 30, 0, 0);
    drawing_add_run(noiseless, FORM_NORMAL, 0.4, 15, 1.2);
    drawing_add_run(noiseless, FORM_NORMAL, 17, 30, 1.2);
    assert_all_found(noiseless);
}

static void test_rail_with_noise(void)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        g_autoptr(Drawing) drawing = drawing_new(360, 60);
        drawing_add_run(drawing, FORM_NORMAL, 0.4, 60, 0.8);
        drawing_overwrite(drawing, -1, 20.1, 40, sign * 5, 0.003);
        g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
        assert_none_missed_in_silence(drawing, &rhythm);
        g_assert_cmpfloat(covered_s(rhythm.unreadable, 0, 60), <, 22);
    }
}

static void test_faint_beats_among_large_ones(void)
{
    g_autoptr(Drawing) drawing = drawing_new(360, 60);
    drawing_overwrite(drawing, -1, 0, 60, 0, 0.001);
    drawing_add_run(drawing, FORM_NORMAL, 0.4, 20, 0.8);
    drawing_add_run(drawing, FORM_FAINT, 20.4, 40, 1.6);
    drawing_add_run(drawing, FORM_VENTRICULAR, 21, 40.5, 1.6);
    drawing_add_run(drawing, FORM_NORMAL, 41.2, 60, 0.8);
    g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
    assert_none_missed_in_silence(drawing, &rhythm);
    g_assert_cmpfloat(covered_s(rhythm.unreadable, 0, 60), <, 21);
}

static void test_broad_escape_beats_are_no_pause(void)
{
    g_autoptr(Drawing) drawing = drawing_new(250, 60);
    drawing_add_run(drawing, FORM_NORMAL, 0.5, 30, 0.8);
    drawing_add_run(drawing, FORM_AGONAL, 31.5, 49, 1.8);
    drawing_add_run(drawing, FORM_NORMAL, 50, 60, 0.8);
    g_auto(IsoRhythm) rhythm = drawing_detect(drawing);
    assert_none_missed_in_silence(drawing, &rhythm);
}

static void test_sharp_p_waves_leave_a_pause(void)
{
    const double intervals_s[] = {0.22, 0.4, 0.7};
    for (gsize k = 0; k < G_N_ELEMENTS(intervals_s); k++) {
        g_autoptr(Drawing) drawing = drawing_new(360, 50);
        drawing_add_run(drawing, FORM_NORMAL, 0.4, 20, 0.8);
        drawing_add_run(drawing, FORM_SPIKY_P, 20.3, 23.5, intervals_s[k]);
        drawing_add_run(drawing, FORM_NORMAL, 24, 50, 0.8);
        assert_all_found(drawing);
    }
}

static void test_asystole_is_readable(void)
{
    const double lengths_s[] = {2.5, 6, 40, 200};
    for (gsize k = 0; k < 2 * G_N_ELEMENTS(lengths_s); k++) {
        double end_s = 20 + lengths_s[k / 2];
        g_autoptr(Drawing) drawing = drawing_new(250, end_s + 20);
        drawing_add_run(drawing, FORM_NORMAL, 0.8, 20.1, 0.8);
        if (k % 2)
            drawing_add_run(drawing, FORM_LONE_P, 20.8, end_s - 0.3, 0.8);
        drawing_add_run(drawing, FORM_NORMAL, end_s, end_s + 19.9, 0.8);
        assert_all_found(drawing);
    }
}

static void test_no_heart(void)
{
    for (gsize k = 0; k < G_N_ELEMENTS(faults); k++) {
        g_autoptr(Drawing) drawing = drawing_new(250, 900);
        drawing_overwrite(drawing, -1, 0, 900, faults[k][0], faults[k][1]);
        g_autoptr(IsoRecord) record = drawing_to_record(drawing);
        for (IsoDetector detector = 0; detector < (faults[k][1] > 0 ? 1 : ISO_DETECTOR_COUNT);
             detector++) {
            g_auto(IsoRhythm) rhythm = detect_or_fail(record, detector);
            g_assert_cmpuint(rhythm.beats->len, ==, 0);
            g_assert_cmpfloat(covered_s(rhythm.unreadable, 0, 900), >, 899);
        }
    }
}

static void test_very_short_records(void)
{
    for (int samples = 1; samples < 400; samples = samples * 3 / 2 + 1) {
        g_autoptr(Drawing) drawing = drawing_new(250, samples / 250.0);
        drawing_add(drawing, FORM_NORMAL, 0.3);
        g_autoptr(IsoRecord) record = drawing_to_record(drawing);
        for (IsoDetector detector = 0; detector < ISO_DETECTOR_COUNT; detector++) {
            g_auto(IsoRhythm) rhythm = detect_or_fail(record, detector);
            if (samples > 150)
                assert_same_beats(drawing->beats, rhythm.beats);
        }
    }
}

static IsoChannel *add_lead(IsoRecord *record, const char *name, double rate_hz, int lead)
{
    g_autoptr(Drawing) drawing = drawing_new(rate_hz, 60);
    drawing_add_run(drawing, FORM_NORMAL, 0.5, 60, 1);
    g_autofree gint32 *samples = g_new(gint32, drawing->length);
    for (gint64 i = 0; i < drawing->length; i++)
        samples[i] = drawing_sample(drawing, lead, i);
    return iso_test_add_channel(record, name, rate_hz, 1, samples, drawing->length);
}

static void test_mixed_rates_and_a_gap(void)
{
    g_autoptr(IsoRecord) record = iso_record_new("test");
    for (int lead = 0; lead < 2; lead++) {
        gint64 rate_hz = lead == 0 ? 1000 : 125;
        IsoChannel *channel = add_lead(record, lead == 0 ? "II" : "V1", (double)rate_hz, lead);
        iso_channel_add_run(channel, 0, 20 * rate_hz, 0);
        iso_channel_add_run(channel, 30 * rate_hz, 30 * rate_hz, 30 * ISO_SECOND);
    }
    iso_test_finish(record);
    g_auto(IsoRhythm) rhythm = detect_or_fail(record, ISO_DETECTOR_MULTILEAD);
    g_assert_cmpuint(rhythm.beats->len, ==, 50);
    g_assert_cmpfloat(covered_s(rhythm.unreadable, 20, 30), ==, 10);
    g_assert_cmpfloat(covered_s(rhythm.unreadable, 0, 60), <, 11);
}

static void test_threads_change_nothing(void)
{
    g_autoptr(Drawing) drawing = drawing_new(128, 2000);
    drawing_add_run(drawing, FORM_NORMAL, 0.5, 2000, 1.1);
    drawing_add_run(drawing, FORM_VENTRICULAR, 1.05, 2000, 7.7);
    drawing_overwrite(drawing, -1, 600, 700, 0, 1);
    g_setenv("ISOLINE_THREADS", "1", TRUE);
    g_auto(IsoRhythm) alone = drawing_detect(drawing);
    g_setenv("ISOLINE_THREADS", "5", TRUE);
    g_auto(IsoRhythm) shared = drawing_detect(drawing);
    g_unsetenv("ISOLINE_THREADS");

    g_assert_cmpuint(alone.beats->len, >, 1900);
    g_assert_cmpuint(alone.beats->len, ==, shared.beats->len);
    for (guint i = 0; i < alone.beats->len; i++) {
        const IsoBeat *a = &g_array_index(alone.beats, IsoBeat, i);
        const IsoBeat *b = &g_array_index(shared.beats, IsoBeat, i);
        g_assert_true(a->time_us == b->time_us && a->label == b->label &&
                      a->template_id == b->template_id);
    }
    g_assert_cmpmem(alone.unreadable->data, alone.unreadable->len * sizeof(IsoSpan),
                    shared.unreadable->data, shared.unreadable->len * sizeof(IsoSpan));
}

static gboolean read_until_cut(gpointer source, gint64 first, gint64 count, gint32 *out,
                               GError **error)
{
    memset(out, 0, count * sizeof *out);
    return first < 100000 || iso_fail(error, ISO_ERROR_CHANGED, "cut");
}

static void test_failures(void)
{
    g_autoptr(IsoRecord) record = iso_record_new("test");
    IsoChannel *channel = iso_channel_new("Resp", 100);
    iso_channel_set_source(channel, 200000, read_until_cut, NULL, NULL);
    iso_record_add_channel(record, channel);
    iso_test_add_channel(record, "SpO2", 1, 1, (gint32[]){97}, 1);
    iso_test_finish(record);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    const IsoJob cancelled = {cancellable};

    const struct {
        int channel;
        const IsoJob *job;
        GQuark domain;
        int code;
    } cases[] = {
        {-1, NULL, ISO_ERROR, ISO_ERROR_UNAVAILABLE},
        {1, NULL, ISO_ERROR, ISO_ERROR_UNAVAILABLE},
        {2, NULL, ISO_ERROR, ISO_ERROR_INVALID},
        {0, NULL, ISO_ERROR, ISO_ERROR_CHANGED},
        {0, &cancelled, G_IO_ERROR, G_IO_ERROR_CANCELLED},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        IsoRhythm rhythm = {0};
        g_assert_false(iso_detect_beats(record, ISO_DETECTOR_MULTILEAD, cases[i].channel, &rhythm,
                                        cases[i].job, &error));
        g_assert_error(error, cases[i].domain, cases[i].code);
        g_assert_null(rhythm.beats);
    }
}

static void test_keys(void)
{
    g_assert_cmpint(iso_detector_from_key("pan-tompkins"), ==, ISO_DETECTOR_PAN_TOMPKINS);
    g_assert_cmpint(iso_detector_from_key("gqrs"), ==, ISO_DETECTOR_COUNT);
    for (IsoDetector detector = 0; detector < ISO_DETECTOR_COUNT; detector++)
        g_assert_cmpint(iso_detector_from_key(iso_detector_key(detector)), ==, detector);
}

static void test_sorting_keeps_ties(void)
{
    float values[ISO_MAX_SORTED];
    for (int count = 1; count <= ISO_MAX_SORTED; count++) {
        float balance = 0;
        for (int i = 0; i < count; i++)
            balance += values[i] = (float)g_test_rand_int_range(-5, 5);
        IsoSorted sorted;
        iso_sorted_init(&sorted, values, count);
        for (int i = 0; i < count; i++) {
            g_assert_true(i == 0 || sorted.values[i - 1] <= sorted.values[i]);
            balance -= sorted.values[i];
        }
        g_assert_cmpfloat(balance, ==, 0);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/detect/every-rate-and-detector", test_every_rate_and_detector);
    g_test_add_func("/detect/heart-rates", test_heart_rates);
    g_test_add_func("/detect/forms", test_forms);
    g_test_add_func("/detect/intervals-are-exact", test_intervals_are_exact);
    g_test_add_func("/detect/beat-on-a-joint", test_beat_on_a_joint);
    g_test_add_func("/detect/polarity-gain-and-offset", test_polarity_gain_and_offset);
    g_test_add_func("/detect/mains-hum", test_mains_hum);
    g_test_add_func("/detect/calibration-pulses", test_calibration_pulses);
    g_test_add_func("/detect/one-lead-fails", test_one_lead_fails);
    g_test_add_func("/detect/all-leads-fail", test_all_leads_fail);
    g_test_add_func("/detect/asystole-is-readable", test_asystole_is_readable);
    g_test_add_func("/detect/hum-alone-is-a-lost-lead", test_hum_alone_is_a_lost_lead);
    g_test_add_func("/detect/short-hold-is-no-pause", test_short_hold_is_no_pause);
    g_test_add_func("/detect/holds-that-hide-nothing", test_holds_that_hide_nothing);
    g_test_add_func("/detect/rail-with-noise", test_rail_with_noise);
    g_test_add_func("/detect/faint-beats-among-large-ones", test_faint_beats_among_large_ones);
    g_test_add_func("/detect/broad-escape-beats-are-no-pause",
                    test_broad_escape_beats_are_no_pause);
    g_test_add_func("/detect/sharp-p-waves-leave-a-pause", test_sharp_p_waves_leave_a_pause);
    g_test_add_func("/detect/no-heart", test_no_heart);
    g_test_add_func("/detect/very-short-records", test_very_short_records);
    g_test_add_func("/detect/mixed-rates-and-a-gap", test_mixed_rates_and_a_gap);
    g_test_add_func("/detect/threads-change-nothing", test_threads_change_nothing);
    g_test_add_func("/detect/failures", test_failures);
    g_test_add_func("/detect/keys", test_keys);
    g_test_add_func("/detect/sorting-keeps-ties", test_sorting_keeps_ties);
    return g_test_run();
}
