/* What the command line does not show: annotations, marks, dry runs and reading by window. */
#include <glib/gstdio.h>
#include <unistd.h>
#include <utime.h>

#include "base/error.h"
#include "formats/format.h"
#include "support/support.h"

#define RATE_HZ 250
#define SAMPLES (400 * RATE_HZ)
#define LIST_BYTES 128

static IsoRecord *open_record(const char *path, gboolean summary_only)
{
    g_autoptr(GError) error = NULL;
    IsoRecord *record =
        iso_formats_open(path, &(IsoReadOptions){.summary_only = summary_only}, NULL, &error);
    g_assert_no_error(error);
    return record;
}

static gint32 sample_at(gint64 index)
{
    return index * 7919 % 4001 - 2000;
}

static IsoRecord *make_record(void)
{
    g_autofree gint32 *samples = g_new(gint32, SAMPLES);
    for (int i = 0; i < SAMPLES; i++)
        samples[i] = sample_at(i);
    IsoRecord *record = iso_record_new("Test");
    iso_test_add_channel(record, "II", RATE_HZ, 5, samples, SAMPLES);
    iso_test_add_channel(record, "V5", RATE_HZ, 5, samples, SAMPLES);
    iso_record_store_field(record, ISO_FIELD_LAST_NAME, "Ωμέγα");
    iso_test_finish(record);
    return record;
}

static char *write_record(const IsoRecord *record, const char *stem, const char *ending,
                          const IsoWriteOptions *options)
{
    g_autofree char *name = g_strconcat(stem, ".", ending, NULL);
    char *path = iso_test_path(name);
    g_autoptr(GError) error = NULL;
    iso_formats_write(record, path, options, NULL, NULL, &error);
    g_assert_no_error(error);
    return path;
}

/* "ms+duration symbol text@channel;" for each annotation. */
static char *describe_annotations(const IsoRecord *record)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < record->annotation_sets->len; i++) {
        const IsoAnnotationSet *set = record->annotation_sets->pdata[i];
        for (guint k = 0; k < set->items->len; k++) {
            IsoAnnotation item = g_array_index(set->items, IsoAnnotation, k);
            g_string_append_printf(text, "%d+%d %s %s@%d;", (int)(item.time_us / ISO_MILLISECOND),
                                   (int)(item.duration_us / ISO_MILLISECOND),
                                   iso_annotation_set_symbol(set, item.code),
                                   item.text ? item.text : "", item.channel);
        }
    }
    return g_string_free(text, FALSE);
}

/* One data record of annotation signal, ECG and annotation signal. In the lists '|' stands for the
 * mark after a text, '~' for that before a duration, and '$' for NUL. */
static IsoRecord *read_lists(const char *first, const char *second)
{
    static const char *const fields[][3] = {
        {"EDF Annotations", "ECG", "EDF Annotations"},
        {"", "", ""},
        {"", "mV", ""},
        {"-1", "-1", "-1"},
        {"1", "1", "1"},
        {"-9", "-9", "-9"},
        {"9", "9", "9"},
        {"", "", ""},
        {"64", "1", "64"},
        {"", "", ""},
    };
    static const int widths[] = {16, 80, 8, 8, 8, 8, 8, 80, 8, 32};
    GString *file = g_string_new(NULL);
    g_string_printf(file, "%-168s01.02.0304.05.06%-8d%-44s%-8d%-8d%-4d", "0", 1024, "", 1, 1, 3);
    for (guint field = 0; field < G_N_ELEMENTS(widths); field++)
        for (int i = 0; i < 3; i++)
            g_string_append_printf(file, "%-*s", widths[field], fields[field][i]);
    char data[2 * LIST_BYTES + 2] = {0};
    g_strlcpy(data, first, LIST_BYTES);
    g_strlcpy(data + LIST_BYTES + 2, second, LIST_BYTES);
    for (gsize i = 0; i < sizeof data; i++)
        g_string_append_c(file, data[i] == '|'   ? 0x14
                                : data[i] == '~' ? 0x15
                                : data[i] == '$' ? 0
                                                 : data[i]);

    g_autoptr(GBytes) bytes = g_string_free_to_bytes(file);
    g_autoptr(IsoInput) input = iso_input_new_for_bytes("lists.edf", bytes, NULL);
    IsoRecord *record = iso_formats_read(input, NULL, NULL, NULL);
    g_assert_nonnull(record);
    return record;
}

static void test_edf_lists(void)
{
    static const char *const cases[][3] = {
        {"+0.7||Start|$+2~1.5|B|C|", "+1|A|",
         "0+0 \" Start@0;300+0 \" A@0;1300+1500 \" B@0;1300+1500 \" C@0;"},
        {"+0||+1.140000|Lead off|", "", "1140+0 \" Lead off@0;"},
        {"+0||$+0.5|+1.140000|", "", "500+0 \" +1.140000@0;"},
        {"+0||$-1|<a>\n</a>|", "+600|Late|", "-1000+0 \" <a>\n</a>@0;600000+0 \" Late@0;"},
        {"+0||$+0|caf\xe9|", "+0|仰卧|", "0+0 \" café@0;0+0 \" 仰卧@0;"},
        {"+0||$+0|Apnea@@ECG|", "+0|a@@b|", "0+0 \" Apnea@0;0+0 \" a@@b@0;"},
        {"+0||$+0|Beat V|R|Beat it|", "", "0+0 V @0;0+0 \" R@0;0+0 \" Beat it@0;"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(IsoRecord) record = read_lists(cases[i][0], cases[i][1]);
        g_assert_cmpuint(record->channels->len, ==, 1);
        g_assert_cmpuint(record->warnings->len, ==, 0);
        g_autofree char *found = describe_annotations(record);
        g_assert_cmpstr(found, ==, cases[i][2]);

        g_autofree char *path = write_record(record, "lists", "edf", NULL);
        g_autoptr(IsoRecord) again = open_record(path, FALSE);
        g_autofree char *written = describe_annotations(again);
        g_assert_cmpstr(written, ==, found);
    }
}

static void test_damaged_list_spares_the_next(void)
{
    g_autoptr(IsoRecord) record = read_lists("+0||$soon|Lost|$+1|Kept|", "");
    g_autofree char *found = describe_annotations(record);
    g_assert_cmpstr(found, ==, "1000+0 \" Kept@0;");
    g_assert_true(iso_test_any_contains(record->warnings, "cannot be read: 1"));
}

static char *write_marks(const char *ending)
{
    const IsoMark marks[] = {
        {ISO_MARK_NOTE, {ISO_SECOND, ISO_SECOND}, -1, "Before the range"},
        {ISO_MARK_RHYTHM, {ISO_SECOND, 12 * ISO_SECOND}, -1, "AFIB"},
        {ISO_MARK_NOISE, {13 * ISO_SECOND, 14 * ISO_SECOND}, 1},
        {ISO_MARK_CUFF, {15 * ISO_SECOND, 15 * ISO_SECOND}, -1, NULL, {120, 80}},
    };
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    for (guint i = 0; i < G_N_ELEMENTS(marks); i++)
        iso_review_add_mark(review, &marks[i]);
    g_autoptr(IsoRecord) reviewed = iso_record_with_review(record, review);
    g_autoptr(GArray) beats = iso_beats_new();
    g_array_append_vals(beats, (IsoBeat[]){{ISO_SECOND, 0, 'N'}, {11 * ISO_SECOND, 0, 'V'}}, 2);

    IsoWriteOptions options = {
        .range = {10 * ISO_SECOND, 20 * ISO_SECOND}, .beats = beats, .store_results = TRUE};
    g_autofree char *path = write_record(reviewed, "marks", ending, &options);
    g_autoptr(IsoRecord) again = open_record(path, FALSE);
    return describe_annotations(again);
}

static void test_beats_and_marks(void)
{
    g_autofree char *edf = write_marks("edf");
    g_assert_cmpstr(edf, ==,
                    "0+2000 + (AFIB@0;1000+0 V @0;3000+1000 ~ @1;5000+0 \" cuff 120/80@0;");
    g_autofree char *wfdb = write_marks("hea");
    g_assert_cmpstr(wfdb, ==,
                    "1000+0 V @0;0+0 + (AFIB@0;0+2000 \" (AFIB@0;3000+0 ~ @1;4000+0 ~ @1;"
                    "5000+0 \" cuff 120/80@0;");
}

/* Writes a record with the first mark, then what it read back with the second, and so on. */
static void assert_marks_read_back(const char *ending, const IsoMark *marks, guint count,
                                   const char *expected)
{
    g_autoptr(IsoRecord) record = make_record();
    for (guint i = 0; i < count; i++) {
        g_autoptr(IsoReview) review = iso_review_derive(record->review);
        iso_review_add_mark(review, &marks[i]);
        g_autoptr(IsoRecord) reviewed = iso_record_with_review(record, review);
        g_autofree char *path = write_record(reviewed, "rounds", ending, NULL);
        iso_record_unref(record);
        record = open_record(path, FALSE);
    }
    g_assert_cmpint(record->duration_us, ==, SAMPLES / RATE_HZ * ISO_SECOND);
    g_assert_null(iso_patient_get(record->stored_patient, ISO_FIELD_AGE));
    g_autofree char *found = describe_annotations(record);
    g_assert_cmpstr(found, ==, expected);
}

static void test_marks_are_written_once(void)
{
    const IsoMark noise = {ISO_MARK_NOISE, {1001000, 2 * ISO_SECOND}, -1};
    assert_marks_read_back("edf", (IsoMark[]){noise, noise}, 2, "1001+999 ~ @0;");
    assert_marks_read_back("hea", (IsoMark[]){noise, noise}, 2, "1000+0 ~ @0;2000+0 ~ @0;");
    const IsoMark rhythm = {ISO_MARK_RHYTHM, {ISO_SECOND, 2 * ISO_SECOND}, -1, "VT"};
    assert_marks_read_back("hea", (IsoMark[]){rhythm, rhythm}, 2,
                           "1000+0 + (VT@0;1000+1000 \" (VT@0;");
}

static void test_mark_of_another_length_is_written(void)
{
    const IsoMark marks[] = {{ISO_MARK_RHYTHM, {ISO_SECOND, ISO_SECOND}, -1, "VT"},
                             {ISO_MARK_RHYTHM, {ISO_SECOND, 6 * ISO_SECOND}, -1, "VT"}};
    assert_marks_read_back("edf", marks, 2, "1000+0 + (VT@0;1000+5000 + (VT@0;");
    assert_marks_read_back("hea", marks, 2, "1000+0 + (VT@0;1000+0 + (VT@0;1000+5000 \" (VT@0;");
}

static void test_edf_notes_stay_notes(void)
{
    const IsoTime late_us = 399500 * ISO_MILLISECOND;
    const IsoMark marks[] = {
        {ISO_MARK_NOTE, {0, 0}, -1, "<age>: 3"},
        {ISO_MARK_NOTE, {ISO_SECOND, ISO_SECOND}, -1, "Beat V or artefact?"},
        {ISO_MARK_NOTE, {late_us, late_us}, -1, "Recording ends, padding follows"},
    };
    assert_marks_read_back("edf", marks, G_N_ELEMENTS(marks),
                           "0+0 \" <age>: 3@0;1000+0 \" Beat V or artefact?@0;"
                           "399500+0 \" Recording ends, padding follows@0;");
}

/* The files of segments are not held open. */
static void test_replaced_segment_is_not_read(void)
{
    g_autofree char *master = iso_test_path("master.hea");
    g_autofree char *segment = iso_test_path("part.hea");
    g_autofree char *signals = iso_test_path("part.dat");
    g_assert_true(g_file_set_contents(master, "master/1 1 100 1\npart 1\n", -1, NULL));
    g_assert_true(g_file_set_contents(segment, "part 1 100 1\npart.dat 16 200\n", -1, NULL));
    g_assert_true(g_file_set_contents(signals, "\1\0", 2, NULL));
    g_assert_cmpint(g_utime(signals, &(struct utimbuf){1, 1}), ==, 0);
    g_autoptr(IsoRecord) record = open_record(master, FALSE);
    gint32 sample;
    g_assert_true(iso_channel_read(iso_record_get_channel(record, 0), 0, 1, &sample, NULL));

    g_autoptr(GError) error = NULL;
    g_assert_true(g_file_set_contents(signals, "\2\0", 2, NULL));
    g_assert_false(iso_channel_read(iso_record_get_channel(record, 0), 0, 1, &sample, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_CHANGED);
}

/* The annotation signal has one size in all data records, so a burst has to be spread. */
static void test_edf_burst_of_annotations(void)
{
    const int count = 3000;
    g_autoptr(IsoRecord) record = make_record();
    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    for (int i = 0; i < count; i++) {
        IsoTime time_us = i % 2 ? record->duration_us - i : i;
        iso_review_add_mark(review, &(IsoMark){ISO_MARK_NOTE, {time_us, time_us}, -1, "Burst"});
    }
    g_autoptr(IsoRecord) reviewed = iso_record_with_review(record, review);
    g_autofree char *path = write_record(reviewed, "burst", "edf", NULL);
    g_autoptr(IsoRecord) again = open_record(path, FALSE);
    g_assert_cmpuint(iso_record_find_annotation_set(again, "events")->items->len, ==, count);
    GStatBuf status;
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    g_assert_cmpint(status.st_size, <, 4 * SAMPLES + 30 * count);
}

static void test_dry_run(gconstpointer ending)
{
    g_autoptr(IsoRecord) record = make_record();
    g_autofree char *name = g_strconcat("dry.", ending, NULL);
    g_autofree char *path = iso_test_path(name);
    g_auto(IsoWriteOutcome) dry = {0};
    g_auto(IsoWriteOutcome) real = {0};
    g_assert_true(
        iso_formats_write(record, path, &(IsoWriteOptions){.dry_run = TRUE}, &dry, NULL, NULL));
    for (guint i = 0; i < dry.paths->len; i++)
        g_assert_false(g_file_test(dry.paths->pdata[i], G_FILE_TEST_EXISTS));
    g_assert_true(iso_formats_write(record, path, NULL, &real, NULL, NULL));
    g_assert_cmpstr(real.paths->pdata[0], ==, path);

    gint64 size_bytes = 0;
    for (guint i = 0; i < real.paths->len; i++) {
        GStatBuf status;
        g_assert_cmpint(g_stat(real.paths->pdata[i], &status), ==, 0);
        size_bytes += status.st_size;
    }
    g_assert_cmpint(dry.size_bytes, ==, size_bytes);
    g_assert_cmpuint(dry.notes->len, ==, real.notes->len);
}

static void test_cancelled(gconstpointer ending)
{
    g_autoptr(IsoRecord) record = make_record();
    g_autofree char *name = g_strconcat("cancelled.", ending, NULL);
    g_autofree char *path = iso_test_path(name);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_autoptr(GError) error = NULL;
    g_assert_false(iso_formats_write(record, path, NULL, NULL, &(IsoJob){cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

static void test_windows(gconstpointer ending)
{
    static const int windows[][2] = {{SAMPLES - 3, 3}, {1, 70001}, {249, 2}, {65535, 5}, {0, 1}};
    g_autoptr(IsoRecord) made = make_record();
    g_autofree char *path = write_record(made, "windows", ending, NULL);
    g_autoptr(IsoRecord) summary = open_record(path, TRUE);
    g_assert_cmpstr(iso_patient_get(summary->stored_patient, ISO_FIELD_LAST_NAME), ==, "Ωμέγα");

    g_autoptr(IsoRecord) record = open_record(path, FALSE);
    const IsoChannel *channel = iso_record_get_channel(record, 1);
    g_autofree gint32 *samples = g_new(gint32, SAMPLES);
    for (guint i = 0; i < G_N_ELEMENTS(windows); i++) {
        g_assert_true(iso_channel_read(channel, windows[i][0], windows[i][1], samples, NULL));
        for (int k = 0; k < windows[i][1]; k++)
            g_assert_cmpint(samples[k], ==, sample_at(windows[i][0] + k));
    }

    g_autoptr(GError) error = NULL;
    g_assert_cmpint(truncate(record->files->pdata[record->files->len - 1], 2000), ==, 0);
    g_assert_false(iso_channel_read(channel, 0, SAMPLES, samples, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_CHANGED);
}

int main(int argc, char **argv)
{
    static const char *const endings[] = {"hea", "edf", "bdf", "wav", "flac"};
    static const struct {
        const char *name;
        GTestDataFunc run;
    } for_each[] = {
        {"dry-run", test_dry_run}, {"cancelled", test_cancelled}, {"windows", test_windows}};

    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/edf/lists", test_edf_lists);
    g_test_add_func("/edf/damaged-list", test_damaged_list_spares_the_next);
    g_test_add_func("/edf/burst", test_edf_burst_of_annotations);
    g_test_add_func("/edf/notes", test_edf_notes_stay_notes);
    g_test_add_func("/hea/replaced-segment", test_replaced_segment_is_not_read);
    g_test_add_func("/marks-longer", test_mark_of_another_length_is_written);
    g_test_add_func("/marks-once", test_marks_are_written_once);
    g_test_add_func("/beats-and-marks", test_beats_and_marks);
    for (guint i = 0; i < G_N_ELEMENTS(endings); i++) {
        for (guint k = 0; k < G_N_ELEMENTS(for_each); k++) {
            g_autofree char *name = g_strdup_printf("/%s/%s", endings[i], for_each[k].name);
            g_test_add_data_func(name, endings[i], for_each[k].run);
        }
    }
    return g_test_run();
}
