/* Intervals, axes and amplitudes against synthetic beats whose true values are known. */
#include "analysis/waves/reader-bounds.h"
#include "analysis/waves/series.h"
#include "subject.h"

#define assert_near(value, expected, tolerance)                                                    \
    g_assert_cmpfloat_with_epsilon(value, expected, tolerance)

typedef struct {
    const char *name;
    double rate_hz;
    int leads;
    double bpm, p_ms, pr_ms, qrs_ms, qt_ms, axis_deg;
    double noise_uv, mains_uv, wander_uv;
} Beat;

static const Beat beats[] = {
    {"normal", 500, 12, 60, 100, 156, 90, 400, 50},
    {"blocks", 500, 12, 55, 120, 240, 140, 480, -45},
    {"infant", 1000, 12, 150, 70, 110, 64, 260, 110},
    {"long-qt", 500, 12, 50, 100, 170, 90, 560, 0},
    {"short-pr", 250, 12, 75, 84, 104, 100, 360, -120},
    {"noisy", 500, 12, 70, 100, 156, 90, 380, 50, 25, 25, 400},
    {"100-hz", 100, 12, 70, 100, 156, 90, 380, 50},
    {"one-lead-128-hz", 128, 1, 70, 100, 156, 90, 380, 50},
    {"two-leads-360-hz", 360, 2, 90, 100, 156, 90, 340, 50},
    {"16-khz", 16000, 3, 70, 100, 156, 90, 380, 50},
};

static void test_intervals(gconstpointer data)
{
    const Beat *beat = data;
    IsoSynthOptions options = subject_options();
    options.rate_hz = beat->rate_hz;
    options.leads = beat->leads;
    options.heart_rate_bpm = beat->bpm;
    options.p_ms = beat->p_ms;
    options.pr_ms = beat->pr_ms;
    options.qrs_ms = beat->qrs_ms;
    options.qt_ms = beat->qt_ms;
    options.axis_deg = beat->axis_deg;
    options.noise_uv += beat->noise_uv;
    options.mains_uv += beat->mains_uv;
    options.wander_uv += beat->wander_uv;
    g_autoptr(Subject) subject = subject_new(&options);
    g_autoptr(IsoStrip) strip = subject_measure(subject);

    const double *values = strip->machine->values;
    g_test_message("errors in ms: P %+.0f, PR %+.0f, QRS %+.0f, QT %+.0f; axis %+.0f",
                   values[ISO_MEASURE_P_MS] - beat->p_ms, values[ISO_MEASURE_PR_MS] - beat->pr_ms,
                   values[ISO_MEASURE_QRS_MS] - beat->qrs_ms,
                   values[ISO_MEASURE_QT_MS] - beat->qt_ms,
                   values[ISO_MEASURE_QRS_AXIS_DEG] - beat->axis_deg);
    double slack = beat->noise_uv > 0 || beat->rate_hz < 250 ? 1.6 : 1;
    assert_near(values[ISO_MEASURE_HEART_RATE_BPM], beat->bpm, 0.1);
    assert_near(values[ISO_MEASURE_P_MS], beat->p_ms, 10.5 * slack);
    assert_near(values[ISO_MEASURE_PR_MS], beat->pr_ms, 10.5 * slack);
    assert_near(values[ISO_MEASURE_QRS_MS], beat->qrs_ms, 10.5 * slack);
    assert_near(values[ISO_MEASURE_QT_MS], beat->qt_ms, 12.5 * slack);
    if (beat->leads == 12) {
        assert_near(values[ISO_MEASURE_QRS_AXIS_DEG], beat->axis_deg, 3 * slack);
        assert_near(values[ISO_MEASURE_T_AXIS_DEG], beat->axis_deg - 10, 5 * slack);
    } else {
        g_assert_true(isnan(values[ISO_MEASURE_QRS_AXIS_DEG]));
        g_assert_cmpstr(strip->machine->reasons[ISO_MEASURE_QRS_AXIS_DEG], ==,
                        "Needs two calibrated limb leads");
    }
}

static void test_qt_corrections(void)
{
    IsoSynthOptions options = subject_options();
    options.heart_rate_bpm = 75;
    g_autoptr(Subject) subject = subject_new(&options);
    g_autoptr(IsoStrip) strip = subject_measure(subject);
    const double *values = strip->machine->values;
    double qt_ms = values[ISO_MEASURE_QT_MS];
    assert_near(values[ISO_MEASURE_QTC_BAZETT_MS], qt_ms * 1.118034, 0.05);
    assert_near(values[ISO_MEASURE_QTC_FRIDERICIA_MS], qt_ms * 1.077217, 0.05);
    assert_near(values[ISO_MEASURE_QTC_FRAMINGHAM_MS], qt_ms + 30.8, 0.05);
    assert_near(values[ISO_MEASURE_QTC_HODGES_MS], qt_ms + 26.25, 0.05);
}

static void test_amplitudes(void)
{
    static const Outline qrs = {{-210, 0},   {-170, 150}, {-150, 150}, {-110, 0},  {-50, 0},
                                {-40, -200}, {-30, 0},    {-6, 1500},  {18, 0},    {34, -400},
                                {50, 0},     {150, 0},    {250, 400},  {280, 400}, {350, 0}};
    static const Outline rsr = {{-210, 0},  {-170, -80}, {-150, -80}, {-110, 0},   {-50, 0},
                                {-38, 300}, {-26, 0},    {-10, -600}, {6, 0},      {28, 800},
                                {50, 0},    {150, 0},    {250, -300}, {280, -300}, {350, 0}};
    static const Outline qs_raised = {{-50, 0},   {-4, -1000}, {36, 0},    {46, 200},
                                      {170, 200}, {250, 500},  {280, 500}, {350, 0}};
    IsoSynthOptions options = subject_options();
    options.leads = 3;
    g_autoptr(Subject) subject = subject_new(&options);
    subject_draw_lead(subject, 0, qrs);
    subject_draw_lead(subject, 1, qs_raised);
    subject_draw_lead(subject, 2, rsr);
    g_autoptr(IsoStrip) strip = subject_measure(subject);

    static const struct {
        IsoLeadMeasure measure;
        double in_ii, in_v5, in_v1;
    } truth[] = {
        {ISO_LEAD_Q_MS, 20, 86, 0},
        {ISO_LEAD_R_MS, 48, 0, 24},
        {ISO_LEAD_S_MS, 32, 0, 32},
        {ISO_LEAD_R2_MS, 0, 0, 44},
        {ISO_LEAD_Q_UV, -200, -1000, 0},
        {ISO_LEAD_R_UV, 1500, 0, 300},
        {ISO_LEAD_S_UV, -400, 0, -600},
        {ISO_LEAD_R2_UV, 0, 0, 800},
        {ISO_LEAD_P_POSITIVE_UV, 150, 0, 0},
        {ISO_LEAD_P_NEGATIVE_UV, 0, 0, -80},
        {ISO_LEAD_T_POSITIVE_UV, 400, 500, 0},
        {ISO_LEAD_T_NEGATIVE_UV, 0, 0, -300},
        {ISO_LEAD_ST_J_UV, 0, 200, 0},
        {ISO_LEAD_ST_J60_UV, 0, 200, 0},
        {ISO_LEAD_ST_J80_UV, 0, 200, 0},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(truth); i++) {
        IsoLeadMeasure measure = truth[i].measure;
        double tolerance = measure < ISO_LEAD_Q_UV ? 3 : 15;
        assert_near(values_of_lead(strip->machine, "II")[measure], truth[i].in_ii, tolerance);
        assert_near(values_of_lead(strip->machine, "V5")[measure], truth[i].in_v5, tolerance);
        assert_near(values_of_lead(strip->machine, "V1")[measure], truth[i].in_v1, tolerance);
    }
}

static void assert_usual_intervals(const IsoStrip *strip)
{
    assert_near(strip->machine->values[ISO_MEASURE_RR_MS], 1000, 0.5);
    assert_near(strip->machine->values[ISO_MEASURE_PR_MS], 156, 12);
    assert_near(strip->machine->values[ISO_MEASURE_QRS_MS], 90, 12);
    assert_near(strip->machine->values[ISO_MEASURE_QT_MS], 400, 15);
}

static void test_ectopic_beats_stay_out(void)
{
    IsoSynthOptions options = subject_options();
    options.ventricular_share = 0.3;
    g_autoptr(Subject) subject = subject_new(&options);
    guint normal = 0;
    for (guint i = 0; i < subject->rhythm.beats->len; i++) {
        /* Even when the detector has missed that they are ectopic. */
        IsoBeat *beat = &g_array_index(subject->rhythm.beats, IsoBeat, i);
        normal += beat->label == ISO_BEAT_NORMAL;
        beat->label = ISO_BEAT_NORMAL;
    }
    g_assert_cmpuint(normal, <, subject->rhythm.beats->len);
    g_autoptr(IsoStrip) strip = subject_measure(subject);
    g_assert_cmpuint(strip->median->beats_used, ==, normal);
    assert_near(strip->machine->values[ISO_MEASURE_QRS_MS], 90, 10);
}

static void test_beats_are_aligned(void)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) subject = subject_new(&options);
    g_autoptr(IsoStrip) exact = subject_measure(subject);
    for (guint i = 1; i + 1 < subject->rhythm.beats->len; i++)
        g_array_index(subject->rhythm.beats, IsoBeat, i).time_us +=
            ((int)i % 3 - 1) * 18 * ISO_MILLISECOND;
    g_autoptr(IsoStrip) jittered = subject_measure(subject);
    assert_near(values_of_lead(jittered->machine, "V5")[ISO_LEAD_R_UV],
                values_of_lead(exact->machine, "V5")[ISO_LEAD_R_UV], 10);
}

static void test_nothing_spans_a_hole(gconstpointer is_gap)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) subject = subject_new(&options);
    IsoSpan hole = {3200 * ISO_MILLISECOND, 6100 * ISO_MILLISECOND};
    if (is_gap)
        subject->gap = hole;
    else
        g_array_append_val(subject->rhythm.unreadable, hole);
    g_autoptr(IsoStrip) strip = subject_measure(subject);
    assert_usual_intervals(strip);
    g_assert_cmpuint(strip->median->beats_used, <=, 7);
    g_assert_cmpuint(strip->waves->len, >, 200);
    for (guint i = 0; i < strip->waves->len; i++) {
        IsoWave wave = g_array_index(strip->waves, IsoWave, i);
        g_assert_true(wave.offset_us <= hole.start_us || wave.onset_us >= hole.end_us);
    }
}

static void test_uncalibrated(void)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) subject = subject_new(&options);
    for (int lead = 0; lead < subject->lead_count - 1; lead++)
        subject->uncalibrated[lead] = TRUE;
    g_autoptr(IsoStrip) strip = subject_measure(subject);
    assert_usual_intervals(strip);
    g_assert_true(isnan(strip->machine->values[ISO_MEASURE_QRS_AXIS_DEG]));
    for (int measure = ISO_LEAD_Q_UV; measure < ISO_LEAD_MEASURE_COUNT; measure++) {
        g_assert_true(isnan(values_of_lead(strip->machine, "II")[measure]));
        g_assert_false(isnan(values_of_lead(strip->machine, "V6")[measure]));
    }
    g_assert_cmpuint(strip->median->leads->len, ==, 1);
    assert_findings(strip, "p-waves");
}

static void test_fifteen_leads(void)
{
    static const char *const extra[] = {"V3R", "V4R", "V7"};
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) subject = subject_new(&options);
    for (gsize i = 0; i < G_N_ELEMENTS(extra); i++) {
        subject->names[subject->lead_count] = extra[i];
        subject->values_mv[subject->lead_count++] =
            g_memdup2(subject->values_mv[7], subject->length * sizeof(float));
    }
    g_autoptr(IsoStrip) strip = subject_measure(subject);
    assert_usual_intervals(strip);
    g_assert_cmpuint(strip->median->leads->len, ==, 15);
    g_assert_cmpstr(g_array_index(strip->median->leads, IsoMedianLead, 2).name, ==, "III");
    g_assert_cmpfloat(values_of_lead(strip->machine, "V7")[ISO_LEAD_R_UV], ==,
                      values_of_lead(strip->machine, "V6")[ISO_LEAD_R_UV]);
}

static void test_invalid_samples(void)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) clean = subject_new(&options);
    g_autoptr(Subject) holed = subject_new(&options);
    subject_fill(holed, 6, 1000, 3000, NAN);
    for (guint beat = 0; beat < holed->rhythm.beats->len; beat++) {
        int peak = subject_sample_at(holed, beat, 0);
        subject_fill(holed, 7, peak - 3, peak + 3, NAN);
    }
    g_autoptr(IsoStrip) expected = subject_measure(clean);
    g_autoptr(IsoStrip) strip = subject_measure(holed);
    assert_usual_intervals(strip);
    assert_near(values_of_lead(strip->machine, "V5")[ISO_LEAD_R_UV],
                values_of_lead(expected->machine, "V5")[ISO_LEAD_R_UV], 30);
    g_assert_true(isnan(values_of_lead(strip->machine, "V6")[ISO_LEAD_R_UV]));
}

static void test_calibration_pulse(void)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) subject = subject_new(&options);
    /* In place of the last beat, and off its rhythm; a detector has taken it for a beat. */
    guint last = subject->rhythm.beats->len - 1;
    g_array_index(subject->rhythm.beats, IsoBeat, last).time_us -= 200 * ISO_MILLISECOND;
    int start = subject_sample_at(subject, last, 22);
    for (int lead = 0; lead < subject->lead_count; lead++) {
        subject_fill(subject, lead, start - 100, subject->length, 0);
        subject_fill(subject, lead, start, start + 100, 1);
    }
    g_autoptr(IsoStrip) strip = subject_measure(subject);
    assert_usual_intervals(strip);
    g_assert_cmpuint(strip->median->beats_used, ==, last);
}

static void test_too_few_beats(void)
{
    IsoSynthOptions options = subject_options();
    g_autoptr(Subject) subject = subject_new(&options);
    g_array_remove_index(subject->rhythm.beats, 0);
    g_array_set_size(subject->rhythm.beats, 1);
    g_autoptr(IsoStrip) one = subject_measure(subject);
    assert_near(one->machine->values[ISO_MEASURE_QT_MS], 400, 15);
    g_assert_true(isnan(one->machine->values[ISO_MEASURE_QTC_BAZETT_MS]));
    g_assert_cmpstr(one->machine->reasons[ISO_MEASURE_QTC_BAZETT_MS], ==,
                    "Fewer than two readable beats in a row");

    g_array_set_size(subject->rhythm.beats, 0);
    g_autoptr(IsoStrip) none = subject_measure(subject);
    g_assert_null(none->median);
    for (int measure = 0; measure < ISO_MEASURE_COUNT; measure++) {
        g_assert_true(isnan(none->machine->values[measure]));
        g_assert_true(none->machine->reasons[measure] || measure == ISO_MEASURE_QTC_UNSTATED_MS);
    }
    assert_findings(none, "unreadable");
}

static void test_reader_bounds(void)
{
    IsoSynthOptions options = subject_options();
    options.seconds = 40;
    g_autoptr(Subject) subject = subject_new(&options);
    g_autoptr(IsoStrip) before = subject_measure(subject);
    const IsoMeasurements *machine = before->machine;
    g_autoptr(IsoReview) review = iso_review_derive(subject->record->review);
    iso_reader_bounds_place(review, before, ISO_BOUND_T_END, 5);
    iso_reader_bounds_place(review, before, ISO_BOUND_T_END,
                            machine->bounds_ms[ISO_BOUND_T_END] + 90);
    iso_reader_bounds_place(review, before, ISO_BOUND_P_ONSET, NAN);
    g_assert_cmpuint(review->marks->len, ==, 2);
    g_autoptr(IsoRecord) edited = iso_record_with_review(subject->record, review);

    IsoSpan span = iso_strip_span_at(edited, 3 * ISO_SECOND);
    g_assert_cmpint(span.start_us, ==, 0);
    g_autoptr(IsoStrip) after = iso_strip_measure(edited, &subject->rhythm, span, NULL, NULL);
    const IsoMeasurements *reviewed = after->reviewed;
    g_assert_cmpfloat(after->machine->values[ISO_MEASURE_QT_MS], ==,
                      machine->values[ISO_MEASURE_QT_MS]);
    g_assert_cmpfloat(reviewed->values[ISO_MEASURE_QT_MS], ==,
                      machine->values[ISO_MEASURE_QT_MS] + 90);
    assert_near(values_of_lead(reviewed, "II")[ISO_LEAD_QT_MS],
                values_of_lead(machine, "II")[ISO_LEAD_QT_MS] + 90, 1e-6);
    g_assert_true(reviewed->by_reader[ISO_MEASURE_QTC_HODGES_MS]);
    g_assert_false(reviewed->by_reader[ISO_MEASURE_QRS_MS]);
    g_assert_cmpstr(reviewed->reasons[ISO_MEASURE_PR_MS], ==, "The reader removed the mark");
    assert_findings(after, "regular-without-p long-qtc");

    /* Another detector marks the beats elsewhere, and the reader's QT must stay. */
    for (guint i = 0; i < subject->rhythm.beats->len; i++)
        g_array_index(subject->rhythm.beats, IsoBeat, i).time_us += 30 * ISO_MILLISECOND;
    g_autoptr(IsoStrip) redone = iso_strip_measure(edited, &subject->rhythm, span, NULL, NULL);
    assert_near(redone->reviewed->values[ISO_MEASURE_QT_MS], reviewed->values[ISO_MEASURE_QT_MS],
                4);

    span = iso_strip_span_at(edited, 35 * ISO_SECOND);
    g_assert_cmpint(span.start_us, ==, 30 * ISO_SECOND);
    g_autoptr(IsoStrip) elsewhere = iso_strip_measure(edited, &subject->rhythm, span, NULL, NULL);
    g_assert_false(iso_strip_is_edited(elsewhere));

    const double *bounds_ms = machine->bounds_ms;
    g_assert_cmpfloat(iso_reader_bounds_limit(before, bounds_ms, ISO_BOUND_QRS_END, 0), ==,
                      bounds_ms[ISO_BOUND_QRS_ONSET] + 10);
    g_assert_cmpfloat(iso_reader_bounds_limit(before, bounds_ms, ISO_BOUND_P_END, 900), ==,
                      bounds_ms[ISO_BOUND_QRS_ONSET]);
    g_assert_cmpfloat(iso_reader_bounds_limit(before, bounds_ms, ISO_BOUND_T_END, 9000), ==, 1198);
}

static void test_resampling(void)
{
    float sine[360];
    float out[250];
    for (int n = 0; n < 360; n++)
        sine[n] = n == 300 ? NAN : 5 + sin(2 * G_PI * 30 * n / 360);
    iso_series_resample(sine, 360, 0, 360 / 250.0, out, 250);
    for (int n = 10; n < 200; n++)
        assert_near(out[n], 5 + sin(2 * G_PI * 30 * n / 250), 0.01);
    g_assert_true(isnan(out[208]));

    float values[] = {4, NAN, 1, 3, 2, 2, 9};
    g_assert_cmpfloat(iso_series_quantile(values, 7, 0.5), ==, 2.5);
    g_assert_cmpfloat(iso_series_quantile(values, 7, 1), ==, 9);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(beats); i++) {
        g_autofree char *path = g_strconcat("/measure/intervals/", beats[i].name, NULL);
        g_test_add_data_func(path, &beats[i], test_intervals);
    }
    g_test_add_func("/measure/qt-corrections", test_qt_corrections);
    g_test_add_func("/measure/amplitudes", test_amplitudes);
    g_test_add_func("/measure/ectopic-beats-stay-out", test_ectopic_beats_stay_out);
    g_test_add_func("/measure/beats-are-aligned", test_beats_are_aligned);
    g_test_add_data_func("/measure/gap", "gap", test_nothing_spans_a_hole);
    g_test_add_data_func("/measure/unreadable", NULL, test_nothing_spans_a_hole);
    g_test_add_func("/measure/uncalibrated", test_uncalibrated);
    g_test_add_func("/measure/fifteen-leads", test_fifteen_leads);
    g_test_add_func("/measure/invalid-samples", test_invalid_samples);
    g_test_add_func("/measure/calibration-pulse", test_calibration_pulse);
    g_test_add_func("/measure/too-few-beats", test_too_few_beats);
    g_test_add_func("/measure/reader-bounds", test_reader_bounds);
    g_test_add_func("/measure/resampling", test_resampling);
    return g_test_run();
}
