#include "base/error.h"
#include "formats/scp/file.h"
#include "formats/scp/statement-list.h"
#include "scp/exchange.h"
#include "support/support.h"

#define RATE_HZ 500
#define LENGTH 5000

static IsoRecord *make_record(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    IsoRecord *record = iso_record_new("test");
    g_autofree gint32 *first = make_beats(random, RATE_HZ, LENGTH, 200);
    g_autofree gint32 *second = make_beats(random, RATE_HZ, LENGTH, -150);
    iso_test_add_channel(record, "II", RATE_HZ, 5, first, LENGTH);
    iso_test_add_channel(record, "MLIII", RATE_HZ, 5, second, LENGTH);
    iso_record_store_field(record, ISO_FIELD_LAST_NAME, "Li");
    iso_record_store_field(record, ISO_FIELD_REFERRING_PHYSICIAN, "Dr Referrer");
    iso_test_finish(record);
    return record;
}

static char *make_value(GRand *random, const IsoFieldInfo *info, guint32 seed)
{
    static const char *const texts[] = {"Plain", "Müller", "Παπαδόπουλος", "王",
                                        "A longer model name"};
    const char *text = texts[g_rand_int_range(random, 0, 1 + (int)(seed % G_N_ELEMENTS(texts)))];
    double number = g_rand_double_range(random, info->minimum, info->maximum + 1e-9);
    char buffer[G_ASCII_DTOSTR_BUF_SIZE];
    int choices = 0;
    switch (info->type) {
    case ISO_VALUE_TEXT:
        return g_strdup(text);
    case ISO_VALUE_LIST:
        return g_strdup_printf("Hypertension\nCode 3/7\nDiuretic: %s\n%s\nStroke", text, text);
    case ISO_VALUE_INTEGER:
        return g_strdup_printf("%d", (int)number);
    case ISO_VALUE_NUMBER:
        return g_strdup(g_ascii_formatd(buffer, sizeof buffer, "%.2f", number));
    case ISO_VALUE_DATE:
        return g_strdup_printf("%d-03-09", g_rand_int_range(random, 1900, 2100));
    case ISO_VALUE_TIME:
        return g_strdup(g_rand_boolean(random) ? "00:00:00" : "13:04:59.25");
    default:
        while (info->choices[choices].key)
            choices++;
        return g_strdup(info->choices[g_rand_int_range(random, 0, choices)].key);
    }
}

/* Each round edits the file of the round before, so that tags change, appear and go. */
static void test_every_field(void)
{
    g_autoptr(IsoRecord) record = NULL;
    for (guint32 seed = 0; seed < 60; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        if (seed % 5 == 0) {
            g_clear_pointer(&record, iso_record_unref);
            record = make_record();
        }
        g_autoptr(IsoReview) review = iso_review_derive(record->review);
        for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
            int action = g_rand_int_range(random, 0, 4);
            g_autofree char *value =
                action > 1 ? make_value(random, iso_field_info(field), seed) : NULL;
            if (action > 0)
                g_assert_true(iso_review_set_field(review, field, value, NULL));
        }
        g_autoptr(IsoRecord) edited = iso_record_with_review(record, review);
        iso_record_unref(record);
        record = exchange(edited, "fields.scp", NULL, NULL);
        for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
            const char *wanted = iso_patient_get(review->patient, field);
            const char *found = iso_patient_get(record->stored_patient, field);
            if (field == ISO_FIELD_AGE_UNIT)
                g_assert_cmpstr(found ? found : "years", ==, wanted ? wanted : "years");
            else
                g_assert_cmpstr(found, ==, wanted);
        }
    }
}

static IsoMedianBeat *make_median(const IsoRecord *record)
{
    IsoMedianBeat *median = iso_median_beat_new(RATE_HZ, 350, 140);
    for (guint i = 0; i < 2; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        float *values = iso_median_beat_add_lead(median, channel->name);
        g_assert_true(iso_channel_read_values(channel, 250 - 140, 350, values, NULL));
    }
    return median;
}

static IsoMeasurements *make_measurements(void)
{
    IsoMeasurements *measurements = iso_measurements_new();
    const double bounds_ms[] = {NAN, NAN, 250.5, 340, 640};
    memcpy(measurements->bounds_ms, bounds_ms, sizeof bounds_ms);
    for (IsoMeasure measure = 0; measure < ISO_MEASURE_COUNT; measure++)
        measurements->values[measure] = measure == ISO_MEASURE_P_MS ? NAN : 60.25 + measure;
    for (guint i = 0; i < 2; i++) {
        double *values = iso_measurements_add_lead(measurements, i ? "MLIII" : "II")->values;
        for (IsoLeadMeasure measure = 0; measure < ISO_LEAD_MEASURE_COUNT; measure++)
            values[measure] =
                measure == ISO_LEAD_Q_UV || measure == ISO_LEAD_S_UV ? -40 : 10.0 * measure + i;
    }
    return measurements;
}

static void assert_same_values(const double *found, const double *wanted, gsize count)
{
    for (gsize i = 0; i < count; i++)
        g_assert_true(found[i] == wanted[i] || (isnan(found[i]) && isnan(wanted[i])));
}

static void assert_results(const IsoRecord *copy, const IsoWriteOptions *options)
{
    g_autoptr(GArray) beats =
        iso_annotation_set_to_beats(iso_record_find_annotation_set(copy, "beats"));
    g_assert_cmpuint(beats->len, ==, options->beats->len);
    for (guint i = 0; i < beats->len; i++) {
        g_assert_cmpint(g_array_index(beats, IsoBeat, i).time_us, ==,
                        g_array_index(options->beats, IsoBeat, i).time_us);
        g_assert_cmpint(g_array_index(beats, IsoBeat, i).label, ==,
                        g_array_index(options->beats, IsoBeat, i).label);
    }
    const IsoMeasurements *found = copy->stored_measurements;
    assert_same_values(found->values, options->measurements->values, ISO_MEASURE_COUNT);
    assert_same_values(found->bounds_ms, options->measurements->bounds_ms, ISO_BOUND_COUNT);
    g_assert_cmpint(copy->stored_median->length, ==, options->median->length);
    g_assert_cmpint(copy->stored_median->fiducial, ==, options->median->fiducial);
    for (guint i = 0; i < 2; i++) {
        const IsoLeadMeasurements *lead =
            &g_array_index(options->measurements->leads, IsoLeadMeasurements, i);
        g_assert_cmpstr(g_array_index(found->leads, IsoLeadMeasurements, i).name, ==, lead->name);
        assert_same_values(g_array_index(found->leads, IsoLeadMeasurements, i).values, lead->values,
                           ISO_LEAD_MEASURE_COUNT);
        for (int k = 0; k < options->median->length; k++)
            g_assert_cmpfloat_with_epsilon(
                g_array_index(copy->stored_median->leads, IsoMedianLead, i).values_mv[k],
                g_array_index(options->median->leads, IsoMedianLead, i).values_mv[k], 1e-6);
    }
}

static void test_results_open_again(void)
{
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(GArray) beats = list_made_beats(RATE_HZ, LENGTH);
    g_array_index(beats, IsoBeat, 3).label = ISO_BEAT_VENTRICULAR;
    g_array_index(beats, IsoBeat, 5).label = ISO_BEAT_SUPRAVENTRICULAR;
    g_autoptr(IsoMedianBeat) median = make_median(record);
    g_autoptr(IsoMeasurements) measurements = make_measurements();
    IsoWriteOptions options = {
        .beats = beats, .store_results = TRUE, .median = median, .measurements = measurements};
    for (IsoCompression compression = 0; compression < ISO_COMPRESSION_HIGH; compression++) {
        options.compression = compression;
        g_autoptr(IsoRecord) copy = exchange(record, "results.scp", &options, NULL);
        assert_results(copy, &options);
        g_assert_cmpfloat(largest_difference_uv(record, copy, 0), <, 1e-6);

        IsoWriteOptions recode = {.compression = ISO_COMPRESSION_STANDARD,
                                  .anonymise = compression % 2};
        g_autoptr(IsoRecord) recoded = exchange(copy, "recoded.scp", &recode, NULL);
        assert_results(recoded, &options);

        IsoWriteOptions plain = {.compression = compression, .beats = beats};
        g_autoptr(IsoRecord) bare = exchange(record, "bare.scp", &plain, NULL);
        options.compression = ISO_COMPRESSION_DEFAULT;
        g_autoptr(IsoRecord) amended = exchange(bare, "amended.scp", &options, NULL);
        assert_results(amended, &options);
        g_assert_cmpfloat(largest_difference_uv(record, amended, 0), <, 1e-6);
    }
}

static void test_median_takes_the_rhythms_rate(void)
{
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(IsoMedianBeat) median = iso_median_beat_new(RATE_HZ / 2.0, 100, 40);
    float *values = iso_median_beat_add_lead(median, "II");
    for (int i = 0; i < median->length; i++)
        values[i] = 0.01F * (float)i;
    g_auto(IsoWriteOutcome) outcome;
    IsoWriteOptions options = {.store_results = TRUE, .median = median};
    g_autoptr(IsoRecord) copy = exchange(record, "median.scp", &options, &outcome);
    const IsoMedianBeat *found = copy->stored_median;
    g_assert_cmpfloat(found->rate_hz, ==, RATE_HZ);
    g_assert_cmpint(found->fiducial, ==, 80);
    g_assert_cmpfloat_with_epsilon(g_array_index(found->leads, IsoMedianLead, 0).values_mv[81],
                                   0.405, 1e-6);
    g_assert_true(iso_test_any_contains(outcome.notes, "resampled"));
    g_assert_true(iso_test_any_contains(outcome.notes, "flat in the leads that it lacks"));
}

static IsoRecord *with_report(const IsoRecord *record, IsoReport *report)
{
    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    iso_review_set_report(review, report);
    return iso_record_with_review(record, review);
}

static IsoReport *make_report(void)
{
    IsoReport *report = iso_report_new();
    iso_report_add(report, "Sinus rhythm", "sinus-rhythm", "PR 160 ms", ISO_ORIGIN_ANALYSIS);
    iso_report_add(report, "Linksschenkelblock bei Herrn Li, 03.04.2021", "CLBBB", NULL,
                   ISO_ORIGIN_FILE);
    iso_report_add(report, "Φλεβοκομβικός ρυθμός", NULL, NULL, ISO_ORIGIN_READER);
    report->comment = g_strdup("Call the ward.\n\nRepeat tomorrow.");
    report->status = ISO_REPORT_CONFIRMED;
    report->confirmed_by = g_strdup("Dr Reader");
    report->time = g_strdup("2024-05-06T07:08:09");
    return report;
}

static void test_report_opens_again(void)
{
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(IsoReport) report = make_report();
    g_autoptr(IsoRecord) confirmed = with_report(record, report);
    g_autoptr(IsoRecord) copy = exchange(confirmed, "report.scp", NULL, NULL);
    const IsoReport *found = copy->stored_report;
    g_assert_cmpint(found->status, ==, ISO_REPORT_CONFIRMED);
    g_assert_cmpstr(found->confirmed_by, ==, report->confirmed_by);
    g_assert_cmpstr(found->time, ==, report->time);
    g_assert_cmpstr(found->comment, ==, report->comment);
    g_assert_cmpuint(found->statements->len, ==, report->statements->len);
    for (guint i = 0; i < found->statements->len; i++) {
        const IsoStatement *one = &g_array_index(report->statements, IsoStatement, i);
        const IsoStatement *other = &g_array_index(found->statements, IsoStatement, i);
        g_assert_cmpstr(one->text, ==, other->text);
        g_assert_cmpstr(one->code, ==, other->code);
        g_assert_cmpstr(one->evidence, ==, other->evidence);
    }

    g_autoptr(IsoReport) taken_back = iso_report_copy(found);
    taken_back->status = ISO_REPORT_OVERREAD;
    g_autoptr(IsoRecord) changed = with_report(copy, taken_back);
    g_autoptr(IsoRecord) again = exchange(changed, "overread.scp", NULL, NULL);
    g_assert_cmpint(again->stored_report->status, ==, ISO_REPORT_OVERREAD);
    g_assert_null(again->stored_report->confirmed_by);
    g_assert_cmpstr(again->stored_report->comment, ==, report->comment);
}

static void test_anonymised_report(void)
{
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(IsoReport) report = make_report();
    g_autoptr(IsoRecord) confirmed = with_report(record, report);
    g_autoptr(IsoRecord) copy =
        exchange(confirmed, "anonymous.scp", &(IsoWriteOptions){.anonymise = TRUE}, NULL);
    const IsoReport *found = copy->stored_report;
    g_assert_cmpint(found->status, ==, ISO_REPORT_UNCONFIRMED);
    g_assert_cmpuint(found->statements->len, ==, 2);
    g_assert_cmpstr(g_array_index(found->statements, IsoStatement, 1).text, ==,
                    "Linksschenkelblock bei Herrn X, X");
    g_assert_null(found->comment);
    g_assert_null(found->confirmed_by);
    g_assert_null(found->time);
}

static void test_new_evidence_is_written(void)
{
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(IsoReport) report = make_report();
    g_autoptr(IsoRecord) reported = with_report(record, report);
    g_autoptr(IsoRecord) copy = exchange(reported, "evidence.scp", NULL, NULL);

    g_autoptr(IsoReport) later = make_report();
    IsoStatement *first = &g_array_index(later->statements, IsoStatement, 0);
    g_free(first->evidence);
    first->evidence = g_strdup("PR 190 ms");
    g_autoptr(IsoRecord) measured = with_report(copy, later);
    g_autoptr(IsoRecord) again = exchange(measured, "later.scp", NULL, NULL);
    g_assert_cmpstr(g_array_index(again->stored_report->statements, IsoStatement, 0).evidence, ==,
                    "PR 190 ms");
}

static void test_signer_from_another_format(void)
{
    g_autoptr(IsoRecord) record = make_record();
    record->stored_report = make_report();
    g_autoptr(IsoRecord) copy = exchange(record, "signed.scp", NULL, NULL);
    g_assert_cmpstr(copy->stored_report->confirmed_by, ==, "Dr Reader");
}

static void test_only_confirmed_codes_go_out(void)
{
    static const struct {
        const char *code;
        const char *written; /* with its type: 1 a code, 2 a text */
    } cases[] = {
        {"sinus-rhythm", "\1SR"}, {"long-pr", "\1LPR"},    {"long-qtc", "\1LNGQT"},
        {"paced", "\2Text"},      {"left-axis", "\2Text"}, {"low-limb-voltage", "\2Text"},
        {"AMI", "\2Text"},
    };
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(IsoReport) report = iso_report_new();
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        iso_report_add(report, "Text", cases[i].code, NULL, ISO_ORIGIN_FILE);
    g_autoptr(IsoRecord) reported = with_report(record, report);
    g_autoptr(IsoRecord) copy = exchange(reported, "codes.scp", NULL, NULL);

    g_autoptr(IsoInput) input = iso_input_open(copy->path, NULL);
    g_autoptr(IsoScpFile) file = iso_scp_file_load(input, NULL);
    IsoScpStatementList list;
    iso_scp_statement_list_read(&list, iso_scp_file_data(file, ISO_SCP_STATEMENT_CODES));
    g_assert_cmpuint(list.count, ==, G_N_ELEMENTS(cases));
    for (guint i = 0; i < list.count; i++) {
        g_assert_cmpstr((const char *)list.bodies[i].data, ==, cases[i].written);
        g_assert_cmpstr(g_array_index(copy->stored_report->statements, IsoStatement, i).code, ==,
                        cases[i].code);
    }
}

static void test_results_stay_with_their_leads(void)
{
    static const char *const names[] = {"MLII", "ECG", "ECG"};
    const gint32 samples[] = {1, 2, 3, 4};
    g_autoptr(IsoRecord) record = iso_record_new("test");
    g_autoptr(IsoMedianBeat) median = iso_median_beat_new(RATE_HZ, 2, 0);
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        iso_test_add_channel(record, names[i], RATE_HZ, 5, samples, G_N_ELEMENTS(samples));
        iso_median_beat_add_lead(median, names[i])[0] = (float)i;
    }
    iso_test_finish(record);
    g_autoptr(IsoMeasurements) measurements = iso_measurements_new();
    iso_measurements_add_lead(measurements, "Not exported")->values[ISO_LEAD_R_UV] = 100;
    iso_measurements_add_lead(measurements, "ECG")->values[ISO_LEAD_R_UV] = 700;

    IsoWriteOptions options = {
        .store_results = TRUE, .median = median, .measurements = measurements};
    g_auto(IsoWriteOutcome) outcome;
    g_autoptr(IsoRecord) copy = exchange(record, "unnumbered.scp", &options, &outcome);
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        g_assert_cmpfloat_with_epsilon(
            g_array_index(copy->stored_median->leads, IsoMedianLead, i).values_mv[0], i, 1e-6);
    const GArray *leads = copy->stored_measurements->leads;
    g_assert_cmpuint(leads->len, ==, 2);
    g_assert_true(isnan(g_array_index(leads, IsoLeadMeasurements, 0).values[ISO_LEAD_R_UV]));
    g_assert_cmpstr(g_array_index(leads, IsoLeadMeasurements, 1).name, ==, "ECG");
    g_assert_cmpfloat(g_array_index(leads, IsoLeadMeasurements, 1).values[ISO_LEAD_R_UV], ==, 700);
    g_assert_true(iso_test_any_contains(outcome.notes, "lead Not exported are left out"));
}

static void test_long_report_is_refused(void)
{
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(IsoReport) report = iso_report_new();
    for (int i = 0; i < 256; i++)
        iso_report_add(report, "Line", NULL, NULL, ISO_ORIGIN_READER);
    g_autoptr(IsoRecord) reported = with_report(record, report);
    g_autofree char *path = iso_test_path("long.scp");
    g_autoptr(GError) error = NULL;
    g_assert_false(iso_formats_write(reported, path, NULL, NULL, NULL, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_LIMIT);
}

static IsoRecord *open_corpus_file(const char *name)
{
    g_autofree char *path = iso_test_corpus_path(name);
    g_autoptr(GError) error = NULL;
    IsoRecord *record = path ? iso_formats_open(path, NULL, NULL, &error) : NULL;
    g_assert_no_error(error);
    return record;
}

static void test_spikes_of_a_cart(void)
{
    g_autoptr(IsoRecord) record = open_corpus_file("scp/welchallyn-2008-spikes-anon.scp");
    if (!record)
        return;
    const GArray *spikes = iso_record_find_annotation_set(record, "pacemaker")->items;
    g_assert_cmpuint(spikes->len, ==, 14);
    g_assert_cmpint(g_array_index(spikes, IsoAnnotation, 0).time_us, ==, 98 * ISO_MILLISECOND);
    g_assert_true(isnan(record->stored_measurements->values[ISO_MEASURE_P_AXIS_DEG]));

    IsoWriteOptions options = {.range = {ISO_SECOND / 2, 10 * ISO_SECOND}, .anonymise = TRUE};
    g_autoptr(IsoRecord) copy = exchange(record, "spikes.scp", &options, NULL);
    const GArray *later = iso_record_find_annotation_set(copy, "pacemaker")->items;
    g_assert_cmpuint(later->len, ==, 13);
    g_assert_cmpint(g_array_index(later, IsoAnnotation, 0).time_us, ==,
                    g_array_index(spikes, IsoAnnotation, 1).time_us - options.range.start_us);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scp/every-field", test_every_field);
    g_test_add_func("/scp/results-open-again", test_results_open_again);
    g_test_add_func("/scp/median-takes-the-rhythms-rate", test_median_takes_the_rhythms_rate);
    g_test_add_func("/scp/report-opens-again", test_report_opens_again);
    g_test_add_func("/scp/anonymised-report", test_anonymised_report);
    g_test_add_func("/scp/new-evidence-is-written", test_new_evidence_is_written);
    g_test_add_func("/scp/signer-from-another-format", test_signer_from_another_format);
    g_test_add_func("/scp/only-confirmed-codes-go-out", test_only_confirmed_codes_go_out);
    g_test_add_func("/scp/results-stay-with-their-leads", test_results_stay_with_their_leads);
    g_test_add_func("/scp/long-report-is-refused", test_long_report_is_refused);
    g_test_add_func("/scp/spikes-of-a-cart", test_spikes_of_a_cart);
    return g_test_run();
}
