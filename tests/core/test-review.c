#include <glib/gstdio.h>
#include <sys/fsuid.h>

#include "analysis/synth/synth.h"
#include "base/error.h"
#include "base/output.h"
#include "study/catalogue.h"
#include "study/draft.h"
#include "study/filing.h"
#include "study/study.h"
#include "support/support.h"

static char *sample_path(const char *name)
{
    return g_test_build_filename(G_TEST_DIST, "core", "samples", name, NULL);
}

static char *read_text(const char *path)
{
    char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static char *write_recording(const char *name, guint32 seed)
{
    IsoSynthOptions options = iso_synth_default_options();
    options.seed = seed;
    g_autoptr(IsoRecord) record = iso_synth_record(&options, NULL);
    char *path = iso_test_path(name);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0755);
    g_assert_true(iso_formats_write(record, path, NULL, NULL, NULL, NULL));
    return path;
}

static IsoRecord *renamed(const IsoRecord *record, const char *name)
{
    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    g_assert_true(iso_review_set_field(review, ISO_FIELD_LAST_NAME, name, NULL));
    iso_review_add_mark(review, &(IsoMark){ISO_MARK_NOTE, .channel = -1, .text = (char *)name});
    iso_review_log(review, "reader", name, "2026-01-01T00:00:00+00:00");
    return iso_record_with_review(record, review);
}

static char *write_text(const char *name, const char *text)
{
    char *path = iso_test_path(name);
    g_assert_true(iso_write_file(path, text, strlen(text), NULL));
    return path;
}

/* Returns the note of the saving, which may be NULL. */
static char *save_name_at_rate(const char *path, const char *name, double rate_hz)
{
    g_autoptr(IsoFiling) filing = NULL;
    g_autoptr(IsoRecord) record =
        iso_filing_open(path, &(IsoReadOptions){.rate_hz = rate_hz}, &filing, NULL, NULL);
    g_autoptr(IsoRecord) edited = renamed(record, name);
    char *note = NULL;
    g_autoptr(GError) error = NULL;
    iso_filing_save(filing, edited, &note, &error);
    g_assert_no_error(error);
    return note;
}

static char *save_name(const char *path, const char *name)
{
    return save_name_at_rate(path, name, 0);
}

static gboolean review_applies_at_rate(const char *path, double rate_hz)
{
    g_autoptr(IsoRecord) record =
        iso_study_open(path, &(IsoReadOptions){.rate_hz = rate_hz}, NULL, NULL);
    gboolean applies = record->review->log != NULL;
    g_assert_cmpint(iso_test_any_contains(record->warnings, "another sampling rate"), ==, !applies);
    return applies;
}

static void assert_name(const char *path, const char *name)
{
    g_autoptr(IsoRecord) record = iso_study_open(path, NULL, NULL, NULL);
    g_assert_cmpstr(iso_patient_get(iso_record_get_patient(record), ISO_FIELD_LAST_NAME), ==, name);
}

static void test_version_1_opens_whole(void)
{
    g_autofree char *path = sample_path("recording.csv");
    g_autoptr(IsoFiling) filing = NULL;
    g_autoptr(IsoRecord) record = iso_filing_open(path, NULL, &filing, NULL, NULL);
    g_assert_cmpuint(record->review->marks->len, ==, 9);
    g_assert_cmpstr(record->review->report->confirmed_by, ==, "Test Reader");
    g_autofree char *review_path = sample_path("recording.csv.isoline");
    g_autofree char *stored = read_text(review_path);
    g_autofree char *written = iso_review_to_text(record, iso_filing_get_key(filing));
    g_assert_cmpstr(written, ==, stored);

    g_autofree char *draft_path = sample_path("draft-1.isoline");
    g_autoptr(IsoReviewFile) draft = iso_review_file_load(draft_path, NULL);
    g_assert_cmpstr(iso_review_file_get_key(draft)->uri, ==, "file:///recordings/recording.csv");
    g_autoptr(IsoReview) review =
        iso_review_file_apply(draft, record, iso_filing_get_key(filing), NULL);
    g_assert_cmpstr(iso_patient_get(review->patient, ISO_FIELD_DRUGS), ==, "first\nsecond");

    g_autofree char *removed_path = sample_path("removed-marks-1.isoline");
    g_autoptr(IsoReviewFile) removed = iso_review_file_load(removed_path, NULL);
    g_autoptr(IsoReview) present =
        iso_review_file_apply(removed, record, iso_filing_get_key(filing), NULL);
    g_autoptr(GPtrArray) all = iso_review_file_list_all_marks(removed, record);
    g_assert_cmpuint(present->marks->len, ==, 9);
    g_assert_cmpuint(all->len, ==, 10);
}

static void test_damage_is_named(void)
{
    static const char *const CASES[][3] = {
        {"\"version\": 1", "\"version\": 2", "newer version"},
        {"150000 V", "150000 X", "“beats”"},
        {"\"last_name\"", "\"shoe_size\"", "“shoe_size”"},
        {"\"channel\": 0", "\"channel\": 7", "“channel”"},
        {"\"status\": \"confirmed\"", "\"status\": 3", "“status”"},
        {"\"first\": 120", "\"first\": 1e999", "“first”"},
        {"{", "{} {", "not a review"},
        {"\"log\": [", "\"hidden\": '\"', \"log\": [", "not a review"},
        {"\"log\": [", "\"log\": [[[[[[[[[[[[[[[[[[[[", "not a review"},
    };
    g_autofree char *path = sample_path("recording.csv");
    g_autofree char *review_path = sample_path("recording.csv.isoline");
    g_autofree char *good = read_text(review_path);
    g_autoptr(IsoFiling) filing = NULL;
    g_autoptr(IsoRecord) record = iso_filing_open(path, NULL, &filing, NULL, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        GString *text = g_string_new(good);
        g_assert_cmpuint(g_string_replace(text, CASES[i][0], CASES[i][1], 1), ==, 1);
        g_autoptr(GBytes) content = g_string_free_to_bytes(text);
        g_autoptr(GError) error = NULL;
        g_autoptr(IsoReviewFile) file = iso_review_file_parse("name", content, &error);
        if (file)
            g_assert_null(iso_review_file_apply(file, record, iso_filing_get_key(filing), &error));
        g_assert_nonnull(strstr(error->message, CASES[i][2]));
    }
}

static void test_never_applied_to_another_recording(void)
{
    g_autofree char *path = write_recording("swapped.scp", 1);
    g_assert_null(save_name(path, "First"));
    assert_name(path, "First");

    g_free(write_recording("swapped.scp", 2));
    g_autoptr(IsoRecord) other = iso_study_open(path, NULL, NULL, NULL);
    g_assert_true(other->review->patient == other->stored_patient);
    g_assert_true(iso_test_any_contains(other->warnings, "another recording"));

    g_autofree char *note = save_name(path, "Second");
    g_assert_nonnull(strstr(note, "swapped.scp.isoline.1"));
    g_autofree char *aside = iso_test_path("swapped.scp.isoline.1");
    g_autofree char *kept = read_text(aside);
    g_assert_nonnull(strstr(kept, "First"));
}

static void test_naming_the_files_own_rate_changes_nothing(void)
{
    double own_hz = iso_synth_default_options().rate_hz;
    g_autofree char *plain = write_recording("own-rate.scp", 12);
    g_assert_null(save_name(plain, "Plain"));
    g_assert_true(review_applies_at_rate(plain, own_hz));
    g_assert_true(review_applies_at_rate(plain, 2 * own_hz));

    g_autofree char *named = write_recording("own-rate.hea", 13);
    g_assert_null(save_name_at_rate(named, "Named", own_hz));
    g_assert_true(review_applies_at_rate(named, 0));
}

static void test_another_rate_is_refused(void)
{
    g_autofree char *samples = write_text("samples.csv", "II (mV)\n0.1\n0.2\n0.1\n0.0\n");
    g_assert_null(save_name_at_rate(samples, "Samples", 250));
    g_assert_true(review_applies_at_rate(samples, 0));
    g_assert_false(review_applies_at_rate(samples, 500));

    /* Without a rate these are intervals, and with one they are samples. */
    g_autofree char *intervals = write_text("rr.txt", "812\n790\n845\n801\n779\n830\n");
    g_assert_null(save_name(intervals, "Intervals"));
    g_assert_false(review_applies_at_rate(intervals, 250));
}

static void test_rate_of_annotations_is_remembered(void)
{
    /* Normal beats 100 samples apart, and the end mark. */
    const guint8 beats[] = {100, 4, 100, 4, 100, 4, 100, 4, 0, 0};
    g_autofree char *path = iso_test_path("headless.qrs");
    g_assert_true(iso_write_file(path, beats, sizeof beats, NULL));
    g_assert_null(save_name_at_rate(path, "Beats", 128));
    g_assert_true(review_applies_at_rate(path, 0));
    g_assert_false(review_applies_at_rate(path, 250));

    /* Version 1 also allows such a review without its rate. */
    g_autofree char *review_path = g_strconcat(path, ISO_REVIEW_ENDING, NULL);
    g_autofree char *stored = read_text(review_path);
    g_autoptr(GString) unrated = g_string_new(stored);
    g_assert_cmpuint(g_string_replace(unrated, "\"rate_hz\": 128", "\"rate_hz\": null", 1), ==, 1);
    g_assert_true(iso_write_file(review_path, unrated->str, unrated->len, NULL));
    g_assert_true(review_applies_at_rate(path, 128));
}

static void test_two_readers_lose_nothing(void)
{
    g_autofree char *path = write_recording("twice.scp", 3);
    g_autoptr(IsoFiling) filing = NULL;
    g_autoptr(IsoRecord) record = iso_filing_open(path, NULL, &filing, NULL, NULL);
    g_assert_null(save_name(path, "Quicker"));
    g_autoptr(IsoRecord) edited = renamed(record, "Slower");
    g_autofree char *note = NULL;
    g_assert_true(iso_filing_save(filing, edited, &note, NULL));
    g_assert_nonnull(strstr(note, "twice.scp.isoline.1"));
    assert_name(path, "Slower");
}

static void test_read_only_folder(void)
{
    g_autofree char *path = write_recording("locked/ecg.scp", 4);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *scratch = g_path_get_dirname(folder);
    g_mkdir_with_parents(g_get_user_data_dir(), 0777);
    g_chmod(g_get_user_data_dir(), 0777);
    g_chmod(scratch, 0755);
    g_chmod(path, 0644);
    g_chmod(folder, 0555);
    /* Permissions do not bind root, so its file access passes to "nobody". */
    const uid_t nobody = 65534;
    setfsuid(nobody);
    g_autofree char *note = save_name(path, "Elsewhere");
    setfsuid(getuid());
    g_chmod(folder, 0755);
    g_assert_nonnull(strstr(note, "cannot be written"));
    assert_name(path, "Elsewhere");
}

static void test_review_follows_export_in_place(void)
{
    g_autofree char *path = write_recording("in-place.scp", 5);
    g_assert_null(save_name(path, "Exported"));
    g_autoptr(IsoRecord) record = iso_study_open(path, NULL, NULL, NULL);
    g_assert_true(iso_study_export(record, path, &(IsoExportOptions){0}, NULL, NULL, NULL));

    g_autoptr(IsoRecord) again = iso_study_open(path, NULL, NULL, NULL);
    g_assert_cmpstr(iso_patient_get(again->stored_patient, ISO_FIELD_LAST_NAME), ==, "Exported");
    g_assert_cmpuint(again->review->marks->len, ==, 1);
    g_assert_cmpuint(again->warnings->len, ==, 0);
}

static void test_export_in_place_tells_of_other_work(void)
{
    g_autofree char *path = write_recording("bypassed.scp", 14);
    g_autoptr(IsoRecord) unreviewed = iso_study_open(path, NULL, NULL, NULL);
    g_assert_null(save_name(path, "Colleague"));
    g_autoptr(IsoRecord) edited = renamed(unreviewed, "Exporter");
    for (gboolean dry_run = TRUE; dry_run >= FALSE; dry_run--) {
        g_auto(IsoWriteOutcome) outcome = {0};
        g_assert_true(iso_study_export(edited, path, &(IsoExportOptions){.dry_run = dry_run},
                                       &outcome, NULL, NULL));
        g_assert_true(iso_test_any_contains(outcome.notes, "edits that this export lacks"));
    }
    g_autofree char *aside = iso_test_path("bypassed.scp.isoline.1");
    g_autofree char *kept = read_text(aside);
    g_assert_nonnull(strstr(kept, "Colleague"));
}

static guint count_annotations(const char *path)
{
    g_autoptr(IsoRecord) record = iso_formats_open(path, NULL, NULL, NULL);
    g_assert_cmpuint(record->warnings->len, ==, 0);
    guint count = 0;
    for (guint i = 0; i < record->annotation_sets->len; i++)
        count += ((const IsoAnnotationSet *)record->annotation_sets->pdata[i])->items->len;
    return count;
}

static void export_without_results(const IsoRecord *record, const char *path, gboolean anonymise)
{
    const IsoExportOptions options = {.results = ISO_RESULTS_NEVER, .anonymise = anonymise};
    g_assert_true(iso_study_export(record, path, &options, NULL, NULL, NULL));
}

/* Opens the recording and removes its first mark. */
static IsoRecord *remove_a_mark(const char *path, gboolean save)
{
    g_autoptr(IsoFiling) filing = NULL;
    g_autoptr(IsoRecord) record = iso_filing_open(path, NULL, &filing, NULL, NULL);
    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    iso_review_remove_mark(review, record->review->marks->pdata[0]);
    iso_review_log(review, "reader", "Remove", "2026-01-01T00:00:00+00:00");
    IsoRecord *edited = iso_record_with_review(record, review);
    g_autofree char *note = NULL;
    g_assert_true(!save || iso_filing_save(filing, edited, &note, NULL));
    return edited;
}

static void test_removed_marks_leave_the_file(gconstpointer name)
{
    g_autofree char *path = write_recording(name, 15);
    g_autofree char *copy = g_strconcat(path, ".copy.edf", NULL);
    const guint own = count_annotations(path);
    g_autofree char *long_text = g_strnfill(300, 'x');
    const IsoMark marks[] = {
        {ISO_MARK_NOISE, {ISO_SECOND, 2 * ISO_SECOND}, -1},
        {ISO_MARK_RHYTHM, {3 * ISO_SECOND, 4 * ISO_SECOND}, -1, "AFIB"},
        {ISO_MARK_NOTE, {5 * ISO_SECOND, 6 * ISO_SECOND}, 1, long_text},
    };
    g_autoptr(IsoRecord) plain = iso_study_open(path, NULL, NULL, NULL);
    g_autoptr(IsoReview) review = iso_review_derive(plain->review);
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++)
        iso_review_add_mark(review, &marks[i]);
    iso_review_log(review, "reader", "Mark", "2026-01-01T00:00:00+00:00");
    g_autoptr(IsoRecord) marked = iso_record_with_review(plain, review);
    export_without_results(marked, path, FALSE);
    const guint all = count_annotations(path);
    g_assert_cmpuint(all, >=, own + G_N_ELEMENTS(marks));

    g_autoptr(IsoRecord) reopened = iso_study_open(path, NULL, NULL, NULL);
    export_without_results(reopened, copy, FALSE);
    g_assert_cmpuint(count_annotations(copy), ==, all);
    export_without_results(reopened, copy, TRUE);
    g_assert_cmpuint(count_annotations(copy), <=, all);
    g_autoptr(IsoRecord) unreviewed = iso_formats_open(path, NULL, NULL, NULL);
    g_autoptr(IsoReview) other = iso_review_derive(unreviewed->review);
    iso_review_log(other, "colleague", "Edit", "2026-01-02T00:00:00+00:00");
    g_autoptr(IsoRecord) colleagues = iso_record_with_review(unreviewed, other);
    export_without_results(colleagues, copy, FALSE);
    g_assert_cmpuint(count_annotations(copy), ==, all);

    iso_record_unref(remove_a_mark(path, TRUE));
    iso_record_unref(remove_a_mark(path, TRUE));
    g_autoptr(IsoRecord) cleared = remove_a_mark(path, FALSE);
    export_without_results(cleared, path, FALSE);
    g_assert_cmpuint(count_annotations(path), ==, own);
}

static void test_anonymising_strikes_corrections(gconstpointer name)
{
    g_autofree char *path = write_recording("misnamed.scp", 16);
    g_assert_null(save_name(path, "Ann"));
    g_autoptr(IsoRecord) first = iso_study_open(path, NULL, NULL, NULL);
    export_without_results(first, path, FALSE);
    g_autoptr(IsoRecord) record = iso_study_open(path, NULL, NULL, NULL);

    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    iso_review_set_field(review, ISO_FIELD_LAST_NAME, "Annika", NULL);
    iso_review_set_field(review, ISO_FIELD_INSTITUTION, "Elm Clinic", NULL);
    iso_review_set_field(review, ISO_FIELD_HISTORY, "Flutter", NULL);
    iso_review_set_field(review, ISO_FIELD_DEVICE_MAKER, "Cart of Annika", NULL);
    g_autoptr(IsoReport) report = iso_report_new();
    report->confirmed_by = g_strdup("Jo Signer");
    iso_report_add(report, "Flutter: Annika, Ann, Elm Clinic, Signer", NULL, NULL, ISO_ORIGIN_FILE);
    iso_review_set_report(review, report);
    g_autoptr(IsoRecord) corrected = iso_record_with_review(record, review);
    g_autofree char *out = iso_test_path(name);
    export_without_results(corrected, out, TRUE);

    g_autoptr(IsoRecord) clean = iso_formats_open(out, NULL, NULL, NULL);
    g_assert_cmpstr(g_array_index(clean->stored_report->statements, IsoStatement, 0).text, ==,
                    "Flutter: X, X, X, X");
    g_assert_cmpstr(iso_patient_get(clean->stored_patient, ISO_FIELD_DEVICE_MAKER), ==,
                    "Cart of X");
    g_autofree char *review_path = g_strconcat(path, ISO_REVIEW_ENDING, NULL);
    g_unlink(review_path);
}

static void test_anonymising_drops_the_readers_text(void)
{
    g_autofree char *path = write_recording("named.scp", 6);
    g_autoptr(IsoRecord) record = iso_study_open(path, NULL, NULL, NULL);
    g_autoptr(IsoRecord) edited = renamed(record, "Secretname");
    g_autofree char *out = iso_test_path("anonymous.xml");
    g_assert_true(
        iso_study_export(edited, out, &(IsoExportOptions){.anonymise = TRUE}, NULL, NULL, NULL));
    g_autofree char *text = read_text(out);
    g_assert_null(strstr(text, "Secretname"));
}

static guint count_left_drafts(void)
{
    g_autoptr(GPtrArray) left = iso_drafts_list_left("abc");
    return left->len;
}

static void test_drafts(void)
{
    g_autofree char *path = write_recording("drafted.scp", 7);
    g_autoptr(IsoRecord) record = iso_study_open(path, NULL, NULL, NULL);
    const IsoReviewKey key = {"abc"};
    IsoDraft *draft = iso_draft_new(&key, path, NULL);
    g_assert_false(iso_draft_is_open_elsewhere(draft));
    IsoDraft *second = iso_draft_new(&key, path, NULL);
    g_assert_true(iso_draft_is_open_elsewhere(second));

    guint overtaken = iso_draft_take_turn(second);
    iso_draft_discard(second);
    g_assert_true(iso_draft_write(second, overtaken, record, NULL));
    iso_draft_unref(second);
    g_assert_true(iso_draft_write(draft, iso_draft_take_turn(draft), record, NULL));
    g_assert_cmpuint(count_left_drafts(), ==, 0);
    iso_draft_unref(draft);
    g_assert_cmpuint(count_left_drafts(), ==, 1);
}

static void collect(IsoCatalogueEntry *entry, gpointer found)
{
    g_autofree char *name = g_path_get_basename(entry->path);
    g_string_append_printf(found, "%s%s%s ", name, entry->reviewed ? "*" : "",
                           entry->problem ? "!" : "");
    iso_catalogue_entry_free(entry);
}

static void test_catalogue(void)
{
    g_free(write_recording("folder/a.hea", 8));
    g_free(write_recording("folder/b10.edf", 9));
    g_autofree char *reviewed = write_recording("folder/b2.scp", 10);
    g_assert_null(save_name(reviewed, "Reviewed"));
    g_autofree char *cut = write_recording("folder/cut.scp", 11);
    g_assert_cmpint(truncate(cut, 200), ==, 0);
    g_free(write_text("folder/notes.txt", "Only words.\n"));
    g_free(write_text("folder/RECORDS", "100\n101\n102\n103\n"));
    g_free(write_recording("folder/segment.hea", 15));
    const IsoSynthOptions synth = iso_synth_default_options();
    g_autofree char *master = g_strdup_printf("whole/1 12 %g\nsegment %g\n", synth.rate_hz,
                                              synth.rate_hz * synth.seconds);
    g_free(write_text("folder/whole.hea", master));

    g_autofree char *folder = iso_test_path("folder");
    g_autoptr(GString) found = g_string_new(NULL);
    g_assert_true(iso_catalogue_scan(folder, collect, found, NULL, NULL));
    g_assert_cmpstr(found->str, ==, "a.hea whole.hea b2.scp* b10.edf cut.scp! ");
}

int main(int argc, char **argv)
{
    g_autofree char *data = iso_test_path("data");
    g_setenv("XDG_DATA_HOME", data, TRUE);
    g_setenv("XDG_STATE_HOME", data, TRUE);
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/review/version-1", test_version_1_opens_whole);
    g_test_add_func("/review/damage", test_damage_is_named);
    g_test_add_func("/review/another-recording", test_never_applied_to_another_recording);
    g_test_add_func("/review/own-rate", test_naming_the_files_own_rate_changes_nothing);
    g_test_add_func("/review/another-rate", test_another_rate_is_refused);
    g_test_add_func("/review/rate-of-annotations", test_rate_of_annotations_is_remembered);
    g_test_add_func("/review/two-readers", test_two_readers_lose_nothing);
    g_test_add_func("/review/read-only-folder", test_read_only_folder);
    g_test_add_func("/review/export-in-place", test_review_follows_export_in_place);
    g_test_add_func("/review/export-over-other-work", test_export_in_place_tells_of_other_work);
    g_test_add_func("/review/anonymising", test_anonymising_drops_the_readers_text);
    g_test_add_data_func("/review/corrections/scp", "struck.scp",
                         test_anonymising_strikes_corrections);
    g_test_add_data_func("/review/corrections/aecg", "struck.xml",
                         test_anonymising_strikes_corrections);
    g_test_add_data_func("/review/removed-marks/wfdb", "marked-1.hea",
                         test_removed_marks_leave_the_file);
    g_test_add_data_func("/review/removed-marks/edf", "marked-2.edf",
                         test_removed_marks_leave_the_file);
    g_test_add_data_func("/review/removed-marks/aecg", "marked-3.xml",
                         test_removed_marks_leave_the_file);
    g_test_add_func("/drafts/locks-and-turns", test_drafts);
    g_test_add_func("/catalogue/folder", test_catalogue);
    return g_test_run();
}
