#include "base/error.h"
#include "record/history.h"
#include "record/typed-time.h"
#include "support/support.h"

static void test_lead_names(void)
{
    static const struct {
        const char *name;
        IsoLead lead;
        IsoSignalKind kind;
    } CASES[] = {
        {"avr", ISO_LEAD_AVR, ISO_SIGNAL_ECG},
        {"EKG aVR", ISO_LEAD_AVR, ISO_SIGNAL_ECG},
        {"ECG-aVR", ISO_LEAD_AVR, ISO_SIGNAL_ECG},
        {"MDC_ECG_LEAD_V3", ISO_LEAD_V3, ISO_SIGNAL_ECG},
        {"LeadII (mV)", ISO_LEAD_II, ISO_SIGNAL_ECG},
        {"DIII", ISO_LEAD_III, ISO_SIGNAL_ECG},
        {"Ⅱ", ISO_LEAD_II, ISO_SIGNAL_ECG},
        {"ECG C4", ISO_LEAD_V4, ISO_SIGNAL_ECG},
        {"-aVR", ISO_LEAD_NONE, ISO_SIGNAL_ECG},
        {"MLII", ISO_LEAD_NONE, ISO_SIGNAL_ECG},
        {"V3R", ISO_LEAD_NONE, ISO_SIGNAL_ECG},
        {"ECG ECG1", ISO_LEAD_NONE, ISO_SIGNAL_ECG},
        {"C4", ISO_LEAD_NONE, ISO_SIGNAL_UNKNOWN},
        {"Channel 1", ISO_LEAD_NONE, ISO_SIGNAL_UNKNOWN},
        {"EEG V1", ISO_LEAD_NONE, ISO_SIGNAL_OTHER},
        {" PLETH", ISO_LEAD_NONE, ISO_SIGNAL_PULSE},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_test_message("%s", CASES[i].name);
        g_assert_cmpint(iso_lead_from_name(CASES[i].name), ==, CASES[i].lead);
        g_assert_cmpint(iso_signal_kind_from_name(CASES[i].name), ==, CASES[i].kind);
    }
}

static void test_spellings_of_microvolts(void)
{
    const char *spellings[] = {"uV", " \u00b5V", "\u03bcv", "\u039cV", "Microvolts"};
    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++)
        g_assert_cmpfloat(iso_unit_to_mv(spellings[i]), ==, 1e-3);
    g_assert_cmpfloat(iso_unit_to_mv("mmHg"), ==, 0);
}

static void test_derived_leads(void)
{
    g_autoptr(IsoRecord) record = iso_record_new("test");
    /* Lead I is 0.3 mV on a huge baseline; lead II is 1.1 mV in other steps. */
    IsoChannel *first =
        iso_test_add_channel(record, "I", 500, 3, (gint32[]){2000000100, ISO_SAMPLE_INVALID}, 2);
    first->zero = 2e9;
    iso_test_add_channel(record, "II", 500, 5, (gint32[]){220, 0}, 2);
    iso_test_finish(record);

    const float expected_mv[] = {0.8F, -0.7F, -0.25F, 0.95F};
    for (IsoLead lead = ISO_LEAD_III; lead <= ISO_LEAD_AVF; lead++) {
        const IsoChannel *channel =
            iso_record_get_channel(record, iso_record_find_lead(record, lead));
        float values[2];
        g_assert_true(channel->derived && iso_channel_read_values(channel, 0, 2, values, NULL));
        g_assert_cmpfloat_with_epsilon(values[0], expected_mv[lead - ISO_LEAD_III], 2e-5);
        g_assert_true(isnan(values[1]));
    }
    g_assert_cmpuint(iso_record_count_stored_channels(record), ==, 2);
}

static void test_gaps(void)
{
    g_autoptr(IsoRecord) record = iso_record_new("test");
    IsoChannel *channel = iso_test_add_channel(record, "ECG", 1, 1, (gint32[]){1, 2, 3, 4, 5}, 5);
    iso_channel_add_run(channel, 0, 2, 0);
    iso_channel_add_run(channel, 4, 1, 4 * ISO_SECOND);
    iso_test_finish(record);

    const gint32 none = ISO_SAMPLE_INVALID;
    const gint32 expected[] = {none, 1, 2, none, none, 5, none};
    gint32 samples[7];
    g_assert_true(iso_channel_read(channel, -1, 7, samples, NULL));
    g_assert_cmpmem(samples, sizeof samples, expected, sizeof expected);
    g_assert_cmpuint(record->gaps->len, ==, 1);
    g_assert_true(iso_spans_overlap(record->gaps, ISO_SECOND, 2 * ISO_SECOND + 1));
    g_assert_false(iso_spans_overlap(record->gaps, 4 * ISO_SECOND, 5 * ISO_SECOND));
}

static void test_unusable_channels(void)
{
    g_autoptr(IsoRecord) record = iso_record_new("test");
    IsoChannel *channel = iso_test_add_channel(record, "ECG", 500, 0, (gint32[]){1}, 1);
    iso_test_finish(record);
    g_assert_false(channel->calibrated);
    g_assert_true(iso_test_any_contains(record->warnings, "uncalibrated"));

    g_autoptr(IsoRecord) rateless = iso_record_new("test");
    iso_test_add_channel(rateless, "ECG", NAN, 1, (gint32[]){1}, 1);
    g_autoptr(GError) error = NULL;
    g_assert_false(iso_record_finish(rateless, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_DAMAGED);
}

static void test_field_values(void)
{
    static const struct {
        IsoField field;
        const char *typed;
        const char *canonical; /* NULL if refused */
    } CASES[] = {
        {ISO_FIELD_BIRTH_DATE, "1960-2-29", "1960-02-29"},
        {ISO_FIELD_BIRTH_DATE, "1961-02-29", NULL},
        {ISO_FIELD_BIRTH_DATE, "01/02/1961", NULL},
        {ISO_FIELD_RECORDING_TIME, "9:05", "09:05:00"},
        {ISO_FIELD_RECORDING_TIME, "24:00:00", NULL},
        {ISO_FIELD_SEX, "F", "female"},
        {ISO_FIELD_WEIGHT_KG, "72,5", "72.5"},
        {ISO_FIELD_HEIGHT_CM, "1.80", NULL},
        {ISO_FIELD_AGE, "3.5", NULL},
        {ISO_FIELD_LAST_NAME, " Παπαδόπουλος ", "Παπαδόπουλος"},
        {ISO_FIELD_LAST_NAME, "two\nlines", NULL},
        {ISO_FIELD_DRUGS, "a\n\n b \n", "a\nb"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *value = NULL;
        g_assert_cmpint(iso_field_parse(CASES[i].field, CASES[i].typed, &value, NULL), ==,
                        CASES[i].canonical != NULL);
        g_assert_cmpstr(value, ==, CASES[i].canonical);
    }
}

static void assert_age(IsoPatient *patient, const char *recorded, const char *expected)
{
    g_assert_true(iso_patient_set(patient, ISO_FIELD_RECORDING_DATE, recorded, NULL));
    g_autofree char *age = iso_patient_format_age(patient);
    g_assert_cmpstr(age, ==, expected);
}

static void test_age(void)
{
    g_autoptr(IsoPatient) patient = iso_patient_new();
    g_assert_true(iso_patient_set(patient, ISO_FIELD_BIRTH_DATE, "2000-06-15", NULL));
    assert_age(patient, "2018-06-14", "17 years");
    assert_age(patient, "2018-06-15", "18 years");
    assert_age(patient, "2000-06-25", "10 days");
    assert_age(patient, "1999-01-01", NULL);
    g_autoptr(GPtrArray) conflicts = iso_patient_find_conflicts(patient);
    g_assert_true(iso_test_any_contains(conflicts, "after the date of recording"));
}

static void test_typed_times(void)
{
    static const struct {
        const char *text;
        double near_h;
        double expected_s; /* negative if refused */
    } CASES[] = {
        {"90,5", 0, 90.5}, {"22:00:30", 0, 30}, {"1:00", 0, 3 * 3600}, {"23:00", 26, 25 * 3600},
        {"22:61", 0, -1},  {"", 0, -1},         {"999999", 0, -1},
    };
    g_autoptr(IsoRecord) record = iso_record_new("test");
    iso_record_store_field(record, ISO_FIELD_RECORDING_TIME, "22:00:00");
    record->duration_us = 2 * ISO_DAY_US;
    iso_test_finish(record);
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        IsoTime time_us = 0;
        gboolean taken = iso_record_parse_time(record, CASES[i].text,
                                               iso_time_from_s(3600 * CASES[i].near_h), &time_us);
        g_assert_cmpfloat(taken ? iso_time_to_s(time_us) : -1, ==, CASES[i].expected_s);
    }
}

static void test_beat_changes(void)
{
    g_autoptr(GArray) beats = iso_beats_new();
    for (int i = 1; i <= 4; i++)
        g_array_append_vals(beats, &(IsoBeat){i * ISO_SECOND, 0, 'N', ISO_ORIGIN_ANALYSIS}, 1);
    /* Relabel twice, remove, and move; the detector has since shifted the first by 8 ms. */
    const IsoBeatChange edits[] = {
        {1008000, 0, 'S'}, {1008000, 0, 'V'}, {2000000, 0, 0}, {3000000, 0, 0}, {3020000, 0, 'N'}};
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(IsoBeatChange));
    g_array_append_vals(changes, edits, G_N_ELEMENTS(edits));
    g_autoptr(GArray) reviewed = iso_beats_apply_changes(beats, changes);

    const IsoBeat expected[] = {{1008000, 0, 'V', ISO_ORIGIN_READER},
                                {3020000, 0, 'N', ISO_ORIGIN_READER},
                                {4000000, 0, 'N', ISO_ORIGIN_ANALYSIS}};
    g_assert_cmpuint(reviewed->len, ==, G_N_ELEMENTS(expected));
    for (guint i = 0; i < reviewed->len; i++) {
        const IsoBeat *beat = &g_array_index(reviewed, IsoBeat, i);
        g_assert_cmpint(beat->time_us, ==, expected[i].time_us);
        g_assert_cmpint(beat->label, ==, expected[i].label);
        g_assert_cmpint(beat->origin, ==, expected[i].origin);
    }
}

static void edit_id(IsoHistory *history, const char *id)
{
    g_autoptr(IsoReview) review = iso_review_derive(iso_history_get_record(history)->review);
    g_assert_true(iso_review_set_field(review, ISO_FIELD_ID, id, NULL));
    iso_history_commit(history, review, "reader", id);
}

static const char *present_id(const IsoHistory *history)
{
    return iso_patient_get(iso_record_get_patient(iso_history_get_record(history)), ISO_FIELD_ID);
}

static void test_undo_is_unlimited(void)
{
    g_autoptr(IsoRecord) record = iso_record_new("test");
    iso_test_finish(record);
    g_autoptr(IsoHistory) history = iso_history_new(record);
    const int edits = 5000;
    for (int i = 0; i < edits; i++)
        edit_id(history, i % 2 ? "odd" : "even");
    int undone = 0;
    while (iso_history_undo(history))
        undone++;
    g_assert_cmpint(undone, ==, edits);
    g_assert_null(present_id(history));
    g_assert_true(iso_history_redo(history));
    g_assert_cmpstr(present_id(history), ==, "even");
    edit_id(history, "branch");
    g_assert_false(iso_history_redo(history));
}

static void test_change_takes_confirmation_back(void)
{
    g_autoptr(IsoRecord) record = iso_record_new("test");
    record->stored_report = iso_report_new();
    record->stored_report->status = ISO_REPORT_CONFIRMED;
    iso_test_finish(record);
    g_autoptr(IsoHistory) history = iso_history_new(record);
    edit_id(history, "1");
    g_assert_null(iso_history_get_record(history)->review->report);

    g_autoptr(IsoReview) review = iso_review_derive(iso_history_get_record(history)->review);
    g_autoptr(IsoReport) report = iso_report_new();
    iso_report_set_status(report, ISO_REPORT_CONFIRMED, "Reader");
    iso_review_set_report(review, report);
    iso_history_commit(history, review, "reader", "confirm");
    g_assert_cmpstr(iso_history_get_record(history)->review->report->confirmed_by, ==, "Reader");

    edit_id(history, "2");
    g_assert_cmpint(iso_history_get_record(history)->review->report->status, ==,
                    ISO_REPORT_OVERREAD);
    g_assert_null(iso_history_get_record(history)->review->report->confirmed_by);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/channel/lead-names", test_lead_names);
    g_test_add_func("/channel/units", test_spellings_of_microvolts);
    g_test_add_func("/channel/derived-leads", test_derived_leads);
    g_test_add_func("/channel/gaps", test_gaps);
    g_test_add_func("/channel/unusable", test_unusable_channels);
    g_test_add_func("/patient/values", test_field_values);
    g_test_add_func("/patient/age", test_age);
    g_test_add_func("/record/typed-times", test_typed_times);
    g_test_add_func("/beats/changes", test_beat_changes);
    g_test_add_func("/history/unlimited", test_undo_is_unlimited);
    g_test_add_func("/history/confirmation", test_change_takes_confirmation_back);
    return g_test_run();
}
