#include "study/filing.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "base/output.h"
#include "formats/common/mark-copy.h"
#include "study/fingerprint.h"
#include "study/kept.h"
#include "study/study.h"

struct IsoFiling {
    IsoReviewKey key;
    char *fingerprint;
    GBytes *stored;   /* the review as last loaded or saved */
    GPtrArray *marks; /* of the loaded review, with those that it had removed; NULL without one */
};

/* A file without a rate or unit of its own is read as it was when its review was made. */
static void recall_read_options(const IsoKept *kept, IsoReadOptions *options)
{
    const IsoReviewKey *key = iso_kept_get_matching_key(kept);
    if (key && options->rate_hz <= 0)
        options->rate_hz = key->read.rate_hz;
    if (key && !options->unit)
        options->unit = key->read.unit;
}

static IsoFiling *filing_new(const IsoRecord *record, const IsoReadOptions *read,
                             const char *fingerprint)
{
    IsoFiling *filing = g_new0(IsoFiling, 1);
    filing->fingerprint = g_strdup(fingerprint);
    filing->key.fingerprint = filing->fingerprint;
    filing->key.read.unit = g_intern_string(read->unit);
    /* A rate that the file's own has overruled is no part of the review. */
    if (iso_record_has_rate(record, read->rate_hz))
        filing->key.read.rate_hz = read->rate_hz;
    return filing;
}

/* Whether the file gives this rate by itself, so that naming it changed nothing. */
static gboolean states_rate(const IsoRecord *record, const IsoReadOptions *read)
{
    const IsoReadOptions unrated = {.unit = read->unit, .summary_only = TRUE};
    g_autoptr(IsoRecord) plain = iso_formats_open(record->path, &unrated, NULL, NULL);
    return plain && iso_record_has_rate(plain, read->rate_hz);
}

static IsoRecord *apply_review(IsoFiling *filing, IsoKept *kept, IsoRecord *record)
{
    const IsoReviewKey *made_with = iso_kept_get_matching_key(kept);
    IsoReadOptions *read = &filing->key.read;
    if (made_with && made_with->read.rate_hz <= 0 && read->rate_hz > 0 && states_rate(record, read))
        read->rate_hz = 0;
    g_autoptr(IsoReview) review =
        kept->file ? iso_review_file_apply(kept->file, record, &filing->key, &kept->error) : NULL;
    if (kept->error)
        iso_record_warn(record, _("A saved review was not applied. %s"), kept->error->message);
    if (!review)
        return iso_record_ref(record);
    filing->stored = g_bytes_ref(iso_review_file_get_content(kept->file));
    filing->marks = iso_review_file_list_all_marks(kept->file, record);
    return iso_record_with_review(record, review);
}

static gboolean is_only_file(const IsoRecord *record, const char *path)
{
    return record->files->len == 1 && g_str_equal(record->files->pdata[0], path);
}

IsoRecord *iso_filing_open(const char *path, const IsoReadOptions *options, IsoFiling **filing,
                           const IsoJob *job, GError **error)
{
    IsoReadOptions read = options ? *options : (IsoReadOptions){0};
    g_auto(IsoKept) kept = {0};
    if (iso_kept_may_exist(path))
        iso_kept_look_up(&kept, path, iso_fingerprint_file(path, NULL));
    recall_read_options(&kept, &read);

    g_autoptr(IsoRecord) record = iso_formats_open(path, &read, job, error);
    if (!record || (!filing && !iso_kept_may_exist(record->path)))
        return g_steal_pointer(&record);
    if (!kept.fingerprint || !is_only_file(record, path))
        iso_kept_look_up(&kept, record->path, iso_fingerprint(record, error));
    if (!kept.fingerprint)
        return NULL;

    g_autoptr(IsoFiling) opened = filing_new(record, &read, kept.fingerprint);
    IsoRecord *reviewed = apply_review(opened, &kept, record);
    if (filing)
        *filing = g_steal_pointer(&opened);
    return reviewed;
}

IsoRecord *iso_study_open(const char *path, const IsoReadOptions *options, const IsoJob *job,
                          GError **error)
{
    return iso_filing_open(path, options, NULL, job, error);
}

void iso_filing_free(IsoFiling *filing)
{
    g_clear_pointer(&filing->stored, g_bytes_unref);
    g_clear_pointer(&filing->marks, g_ptr_array_unref);
    g_free(filing->fingerprint);
    g_free(filing);
}

const IsoReviewKey *iso_filing_get_key(const IsoFiling *filing)
{
    return &filing->key;
}

gboolean iso_filing_has_review(const IsoFiling *filing)
{
    return filing->stored != NULL;
}

static gboolean holds_foreign_content(const IsoFiling *filing, const char *path)
{
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return FALSE;
    g_autoptr(IsoReviewFile) file = iso_review_file_load(path, NULL);
    return !file || !filing->stored ||
           !g_bytes_equal(filing->stored, iso_review_file_get_content(file));
}

static gboolean set_aside(const char *path, char **note, GError **error)
{
    g_autofree char *spare = NULL;
    for (int number = 1; !spare || g_file_test(spare, G_FILE_TEST_EXISTS); number++) {
        g_free(spare);
        spare = g_strdup_printf("%s.%d", path, number);
    }
    if (g_rename(path, spare) != 0)
        return iso_fail_errno(error, errno, path);
    g_autofree char *name = g_filename_display_name(spare);
    *note = g_strdup_printf(_("Another review was in its place and is kept as %s."), name);
    return TRUE;
}

static gboolean write_review(const IsoFiling *filing, const char *path, gboolean private,
                             const char *text, char **note, GError **error)
{
    g_autoptr(IsoOutput) output =
        private ? iso_output_new_private(path, error) : iso_output_new(path, error);
    if (!output)
        return FALSE;
    iso_output_write_text(output, text);
    return iso_output_close(output, error) &&
           (!holds_foreign_content(filing, path) || set_aside(path, note, error)) &&
           iso_output_commit(output, error);
}

static gboolean write_in_own_folder(const IsoFiling *filing, const char *text, char **note,
                                    GError **error)
{
    g_autofree char *folder = iso_kept_own_folder();
    g_autofree char *path = iso_kept_own_path(filing->fingerprint);
    if (g_mkdir_with_parents(folder, 0700) != 0)
        return iso_fail_errno(error, errno, folder);
    g_autofree char *aside = NULL;
    if (!write_review(filing, path, TRUE, text, &aside, error))
        return FALSE;
    g_autofree char *name = g_filename_display_name(folder);
    g_autofree char *where = g_strdup_printf(
        _("The recording's folder cannot be written, so the review is kept in %s, for you alone."),
        name);
    *note = g_strjoin(" ", where, aside, NULL);
    return TRUE;
}

/* Those of `earlier`, which may be NULL, whose copy in the recording stands for no present mark. */
static GPtrArray *list_removed(const IsoRecord *record, const GPtrArray *earlier)
{
    GPtrArray *removed = g_ptr_array_new_with_free_func((GDestroyNotify)iso_mark_unref);
    g_autoptr(GHashTable) claimed = g_hash_table_new(NULL, NULL);
    for (guint i = 0; earlier && i < record->review->marks->len; i++)
        iso_mark_copies_find(record, record->review->marks->pdata[i], claimed, claimed);
    for (guint i = 0; earlier && i < earlier->len; i++)
        if (iso_mark_copies_find(record, earlier->pdata[i], claimed, claimed))
            g_ptr_array_add(removed, iso_mark_ref(earlier->pdata[i]));
    return removed;
}

gboolean iso_filing_save(IsoFiling *filing, const IsoRecord *record, char **note, GError **error)
{
    g_autoptr(GPtrArray) removed = list_removed(record, filing->marks);
    g_autofree char *text = iso_review_to_text_with_removed(record, &filing->key, removed);
    g_autofree char *path = iso_kept_path_beside(record->path);
    GStatBuf recording;
    gboolean private = g_stat(record->path, &recording) == 0 && (recording.st_mode & 0044) == 0;

    g_autoptr(GError) failure = NULL;
    if (!write_review(filing, path, private, text, note, &failure)) {
        if (!g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED) &&
            !g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_READ_ONLY)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        g_clear_pointer(note, g_free);
        if (!write_in_own_folder(filing, text, note, error))
            return FALSE;
    }
    g_clear_pointer(&filing->stored, g_bytes_unref);
    filing->stored = g_bytes_new(text, strlen(text));
    return TRUE;
}

/* Whether every logged edit of `earlier` is also one of `later`. */
static gboolean continues(const IsoReview *later, const IsoReview *earlier)
{
    g_autoptr(GArray) longer = iso_review_list_log(later);
    g_autoptr(GArray) shorter = iso_review_list_log(earlier);
    return shorter->len == 0 ||
           (shorter->len <= longer->len &&
            memcmp(shorter->data, longer->data, shorter->len * sizeof(IsoLogEntry)) == 0);
}

static gboolean start_alike(const IsoReview *one, const IsoReview *other)
{
    g_autoptr(GArray) ones = iso_review_list_log(one);
    g_autoptr(GArray) others = iso_review_list_log(other);
    return ones->len > 0 && others->len > 0 &&
           memcmp(ones->data, others->data, sizeof(IsoLogEntry)) == 0;
}

static IsoReview *load_saved(const IsoRecord *record, const IsoKept *kept)
{
    const IsoReviewKey *key = iso_kept_get_matching_key(kept);
    return key ? iso_review_file_apply(kept->file, record, key, NULL) : NULL;
}

static gboolean holds_all_kept_work(const IsoRecord *record, const IsoKept *kept)
{
    g_autoptr(IsoReview) saved = load_saved(record, kept);
    return saved && continues(record->review, saved);
}

GPtrArray *iso_filing_list_removed_marks(const IsoRecord *record)
{
    g_auto(IsoKept) kept = {0};
    if (record->path && record->review->log && record->annotation_sets->len > 0 &&
        iso_kept_may_exist(record->path))
        iso_kept_look_up(&kept, record->path, iso_fingerprint(record, NULL));
    g_autoptr(IsoReview) saved = load_saved(record, &kept);
    /* Whoever opened the recording without its review has removed none of that review's marks. */
    g_autoptr(GPtrArray) earlier = saved && start_alike(record->review, saved)
                                       ? iso_review_file_list_all_marks(kept.file, record)
                                       : NULL;
    return list_removed(record, earlier);
}

gboolean iso_filing_keeps_other_work(const IsoRecord *record, const char *fingerprint)
{
    g_auto(IsoKept) kept = {0};
    iso_kept_look_up(&kept, record->path, g_strdup(fingerprint));
    return (kept.file || kept.error) && !holds_all_kept_work(record, &kept);
}

gboolean iso_filing_follow_export(const IsoRecord *record, const char *old_fingerprint,
                                  GError **error)
{
    g_auto(IsoKept) old = {0};
    iso_kept_look_up(&old, record->path, g_strdup(old_fingerprint));
    if (!old.file && !old.error && !record->review->log)
        return TRUE;
    const IsoReadOptions read = {0};
    g_autoptr(IsoRecord) written = iso_formats_open(record->path, &read, NULL, error);
    g_autofree char *fingerprint = written ? iso_fingerprint(written, error) : NULL;
    if (!fingerprint)
        return FALSE;
    g_autoptr(IsoFiling) filing = filing_new(written, &read, fingerprint);
    if (holds_all_kept_work(record, &old))
        filing->stored = g_bytes_ref(iso_review_file_get_content(old.file));
    g_autoptr(IsoRecord) reviewed = iso_record_with_review(written, record->review);
    g_autofree char *note = NULL;
    return iso_filing_save(filing, reviewed, &note, error);
}
