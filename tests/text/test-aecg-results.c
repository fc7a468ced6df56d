/* What aECG carries beyond samples and patient must open again the same. */
#include "formats/format.h"
#include "support/support.h"

enum {
    LENGTH = 2000,
    MEDIAN_LENGTH = 300,
};

static IsoRecord *make_record(void)
{
    IsoRecord *record = iso_record_new("test");
    IsoAnnotationSet *set = iso_annotation_set_new("atr");
    gint32 samples[LENGTH];

    for (int i = 0; i < LENGTH; i++)
        samples[i] = i % 400 - 200;
    iso_test_add_channel(record, "I", 500, 2.5, samples, LENGTH);
    iso_test_add_channel(record, "MLII", 500, 5, samples, LENGTH);
    for (int code = 1; code < ISO_CODE_COUNT; code++) {
        IsoAnnotation plain = {code * 40 * ISO_MILLISECOND + 1, .code = code};
        IsoAnnotation full = {plain.time_us + 7, 1234, "a <b> & “c”", code, -3, 1, 2};
        IsoAnnotation with_text = {plain.time_us + 9, .text = "(AFIB", .code = code};
        iso_annotation_set_add(set, plain);
        iso_annotation_set_add(set, full);
        iso_annotation_set_add(set, with_text);
    }
    iso_record_add_annotation_set(record, set);
    iso_record_store_field(record, ISO_FIELD_LAST_NAME, "Placeholder");
    iso_test_finish(record);
    return record;
}

static IsoRecord *write_and_open(const IsoRecord *record, const IsoWriteOptions *options)
{
    g_autofree char *path = iso_test_path("results.xml");
    g_autoptr(GError) error = NULL;

    iso_formats_write(record, path, options, NULL, NULL, &error);
    g_assert_no_error(error);

    IsoRecord *again = iso_formats_open(path, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(again->warnings->len, ==, 0);
    return again;
}

static void test_annotations(void)
{
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(IsoRecord) again = write_and_open(record, NULL);
    const GArray *wanted = iso_record_find_annotation_set(record, "atr")->items;
    const GArray *found = iso_record_find_annotation_set(again, "atr")->items;

    g_assert_cmpuint(found->len, ==, wanted->len);
    for (guint i = 0; i < wanted->len; i++) {
        const IsoAnnotation *a = &g_array_index(wanted, IsoAnnotation, i);
        const IsoAnnotation *b = &g_array_index(found, IsoAnnotation, i);
        g_assert_cmpint(b->code, ==, a->code);
        g_assert_cmpint(b->time_us, ==, a->time_us);
        g_assert_cmpint(b->duration_us, ==, a->duration_us);
        g_assert_cmpstr(b->text, ==, a->text);
        g_assert_true(b->subtype == a->subtype && b->channel == a->channel &&
                      b->number == a->number);
    }
}

static IsoMeasurements *make_measurements(double base)
{
    IsoMeasurements *measurements = iso_measurements_new();
    IsoLeadMeasurements *lead = iso_measurements_add_lead(measurements, "MLII");

    for (int i = 0; i < ISO_MEASURE_COUNT; i++)
        measurements->values[i] = i == ISO_MEASURE_P_MS ? NAN : base + i;
    measurements->values[ISO_MEASURE_QRS_AXIS_DEG] = -61;
    measurements->by_reader[ISO_MEASURE_QT_MS] = TRUE;
    for (int i = ISO_BOUND_QRS_ONSET; i < ISO_BOUND_COUNT; i++)
        measurements->bounds_ms[i] = base * i;
    for (int i = 0; i < ISO_LEAD_MEASURE_COUNT; i++)
        lead->values[i] = i == ISO_LEAD_Q_UV || i == ISO_LEAD_S_UV ? -base : 10.0 * i;
    return measurements;
}

static void assert_same(const double *found, const double *wanted, int count)
{
    for (int i = 0; i < count; i++) {
        if (isnan(wanted[i]))
            g_assert_true(isnan(found[i]));
        else
            g_assert_cmpfloat_with_epsilon(found[i], wanted[i], 1e-9);
    }
}

static void assert_results(const IsoRecord *record, const IsoWriteOptions *options)
{
    const IsoMeasurements *found = record->stored_measurements;
    const IsoMeasurements *wanted = options->measurements;
    const IsoMedianBeat *median = record->stored_median;
    g_autoptr(GArray) beats = iso_annotation_set_to_beats(record->annotation_sets->pdata[0]);

    assert_same(found->values, wanted->values, ISO_MEASURE_COUNT);
    assert_same(found->bounds_ms, wanted->bounds_ms, ISO_BOUND_COUNT);
    g_assert_cmpmem(found->by_reader, sizeof found->by_reader, wanted->by_reader,
                    sizeof wanted->by_reader);
    g_assert_cmpuint(found->leads->len, ==, 1);
    g_assert_cmpstr(g_array_index(found->leads, IsoLeadMeasurements, 0).name, ==, "MLII");
    assert_same(g_array_index(found->leads, IsoLeadMeasurements, 0).values,
                g_array_index(wanted->leads, IsoLeadMeasurements, 0).values,
                ISO_LEAD_MEASURE_COUNT);

    g_assert_cmpint(median->length, ==, MEDIAN_LENGTH);
    g_assert_cmpint(median->fiducial, ==, options->median->fiducial);
    g_assert_cmpuint(median->beats_used, ==, 7);
    const float *values_mv = g_array_index(median->leads, IsoMedianLead, 0).values_mv;
    const float *wanted_mv = g_array_index(options->median->leads, IsoMedianLead, 0).values_mv;
    g_assert_true(isnan(values_mv[0]));
    for (int i = 1; i < MEDIAN_LENGTH; i++)
        g_assert_cmpfloat_with_epsilon(values_mv[i], wanted_mv[i], 0.00006);

    g_assert_cmpuint(record->annotation_sets->len, ==, 2);
    g_assert_cmpuint(beats->len, ==, options->beats->len);
    for (guint i = 0; i < beats->len; i++) {
        const IsoBeat *beat = &g_array_index(options->beats, IsoBeat, i);
        g_assert_cmpint(g_array_index(beats, IsoBeat, i).time_us, ==, beat->time_us);
        g_assert_cmpint(g_array_index(beats, IsoBeat, i).label, ==, beat->label);
    }
}

/* The second round amends an aECG source, whose earlier results must give way. */
static void test_results(void)
{
    g_autoptr(IsoRecord) record = make_record();

    for (int round = 1; round <= 2; round++) {
        g_autoptr(IsoMeasurements) measurements = make_measurements(50.25 * round);
        g_autoptr(IsoMedianBeat) median = iso_median_beat_new(500, MEDIAN_LENGTH, 100 + round);
        g_autoptr(GArray) beats = iso_beats_new();
        float *values_mv = iso_median_beat_add_lead(median, "I");

        median->beats_used = 7;
        for (int i = 0; i < MEDIAN_LENGTH; i++)
            values_mv[i] = i == 0 ? NAN : sinf((float)(i * round) / 10);
        for (int i = 0; ISO_BEAT_LETTERS[i]; i++) {
            IsoBeat beat = {i * 700001 + round, .label = ISO_BEAT_LETTERS[i]};
            g_array_append_val(beats, beat);
        }

        const IsoWriteOptions options = {
            .beats = beats, .store_results = TRUE, .median = median, .measurements = measurements};
        IsoRecord *again = write_and_open(record, &options);
        assert_results(again, &options);
        iso_record_unref(record);
        record = again;
    }
}

static IsoRecord *make_reviewed(void)
{
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    g_autoptr(IsoReport) report = iso_report_new();
    char note[] = "Placeholder coughed";
    const IsoMark mark = {ISO_MARK_NOTE, {ISO_SECOND, 2 * ISO_SECOND}, -1, note};

    iso_report_add(report, "Wide QRS", "wide_qrs", "QRS 130 ms", ISO_ORIGIN_ANALYSIS);
    iso_report_add(report, "Rate < 60 & Placeholder\x01 is well", NULL, NULL, ISO_ORIGIN_READER);
    report->comment = g_strdup("Two\nlines");
    report->status = ISO_REPORT_CONFIRMED;
    report->confirmed_by = g_strdup("Reader Één");
    report->time = g_strdup("2024-05-06T07:08:09");
    iso_review_set_report(review, report);
    iso_review_add_mark(review, &mark);
    return iso_record_with_review(record, review);
}

static void test_report_and_marks(void)
{
    g_autoptr(IsoRecord) record = make_reviewed();
    g_autoptr(IsoRecord) first = write_and_open(record, NULL);
    g_autoptr(IsoRecord) again = write_and_open(first, NULL);
    const IsoReport *report = again->stored_report;
    const IsoStatement *statements = (const IsoStatement *)(void *)report->statements->data;
    const GArray *marks = iso_record_find_annotation_set(again, "marks")->items;

    g_assert_cmpint(report->status, ==, ISO_REPORT_CONFIRMED);
    g_assert_cmpstr(report->confirmed_by, ==, "Reader Één");
    g_assert_cmpstr(report->time, ==, "2024-05-06T07:08:09");
    g_assert_cmpstr(report->comment, ==, "Two\nlines");
    g_assert_cmpuint(report->statements->len, ==, 2);
    g_assert_cmpstr(statements[0].code, ==, "wide_qrs");
    g_assert_cmpstr(statements[0].evidence, ==, "QRS 130 ms");
    g_assert_cmpint(statements[0].origin, ==, ISO_ORIGIN_ANALYSIS);
    g_assert_cmpstr(statements[1].text, ==, "Rate < 60 & Placeholder  is well");
    g_assert_cmpuint(marks->len, ==, 1);
    g_assert_cmpstr(g_array_index(marks, IsoAnnotation, 0).text, ==, "Placeholder coughed");
    g_assert_cmpint(g_array_index(marks, IsoAnnotation, 0).duration_us, ==, ISO_SECOND);
}

static void test_anonymised_report(void)
{
    g_autoptr(IsoRecord) record = make_reviewed();
    const IsoWriteOptions options = {.anonymise = TRUE};
    g_autoptr(IsoRecord) again = write_and_open(record, &options);
    const IsoReport *report = again->stored_report;
    const GArray *marks = iso_record_find_annotation_set(again, "marks")->items;

    g_assert_cmpuint(report->statements->len, ==, 1);
    g_assert_cmpint(report->status, ==, ISO_REPORT_UNCONFIRMED);
    g_assert_true(!report->comment && !report->confirmed_by && !report->time);
    g_assert_null(g_array_index(marks, IsoAnnotation, 0).text);
}

static void test_dry_run(void)
{
    static const char *const names[] = {"dry.xml", "dry.csv"};
    g_autoptr(IsoRecord) record = make_reviewed();
    const IsoWriteOptions options = {.dry_run = TRUE};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = iso_test_path(names[i]);
        g_autofree char *content = NULL;
        g_auto(IsoWriteOutcome) outcome = {0};
        gsize size;

        g_assert_true(iso_formats_write(record, path, &options, &outcome, NULL, NULL));
        g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
        g_assert_true(iso_formats_write(record, path, NULL, NULL, NULL, NULL));
        g_assert_true(g_file_get_contents(path, &content, &size, NULL));
        g_assert_cmpint(outcome.size_bytes, ==, size);
    }
}

static IsoRecord *open_from_corpus(const char *name)
{
    g_autofree char *path = iso_test_corpus_path(name);
    return path ? iso_formats_open(path, NULL, NULL, NULL) : NULL;
}

static void test_devices(void)
{
    g_autoptr(IsoRecord) example = open_from_corpus("aecg/hl7-example-mortara-eli250.xml");
    if (g_test_failed())
        return;

    g_autoptr(IsoRecord) philips = open_from_corpus("aecg/philips-pagewriter-touch.xml");
    g_autoptr(IsoRecord) mindray = open_from_corpus("aecg/mindray-style-liryc.xml");
    const IsoMeasurements *values = example->stored_measurements;

    g_assert_cmpint(example->stored_median->length, ==, 599);
    assert_same(values->bounds_ms, (const double[]){286, 388, 434, 554, 854}, ISO_BOUND_COUNT);
    g_assert_cmpfloat(values->values[ISO_MEASURE_QTC_UNSTATED_MS], ==, 443);
    g_assert_cmpfloat(values->values[ISO_MEASURE_QRS_AXIS_DEG], ==, -61);

    values = philips->stored_measurements;
    g_assert_cmpint(philips->stored_median->length, ==, 600);
    g_assert_cmpfloat(values->values[ISO_MEASURE_QT_MS], ==, 564);
    g_assert_cmpfloat(values->values[ISO_MEASURE_QTC_BAZETT_MS], ==, 466);
    g_assert_cmpfloat(values->values[ISO_MEASURE_HEART_RATE_BPM], ==, 41);

    values = mindray->stored_measurements;
    g_assert_true(isnan(values->values[ISO_MEASURE_QTC_UNSTATED_MS]));
    g_assert_cmpfloat(values->values[ISO_MEASURE_QTC_HODGES_MS], ==, 413);
    g_assert_cmpfloat(values->values[ISO_MEASURE_QRS_AXIS_DEG], ==, 64);
    g_assert_cmpfloat(g_array_index(values->leads, IsoLeadMeasurements, 0).values[ISO_LEAD_R_UV],
                      ==, 535);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/aecg/annotations", test_annotations);
    g_test_add_func("/aecg/results", test_results);
    g_test_add_func("/aecg/report-and-marks", test_report_and_marks);
    g_test_add_func("/aecg/anonymised-report", test_anonymised_report);
    g_test_add_func("/aecg/dry-run", test_dry_run);
    g_test_add_func("/aecg/devices", test_devices);
    return g_test_run();
}
