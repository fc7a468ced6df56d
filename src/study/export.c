#include <glib/gi18n.h>

#include "analysis/pulse/sensors.h"
#include "base/error.h"
#include "formats/common/scrub.h"
#include "study/filing.h"
#include "study/fingerprint.h"
#include "study/study.h"

/* The text of a verdict or a bound is one of our own keys. */
static gboolean holds_typed_text(const IsoMark *mark)
{
    return mark->text && mark->kind != ISO_MARK_ACCEPTED && mark->kind != ISO_MARK_REJECTED &&
           mark->kind != ISO_MARK_BOUND;
}

/* What a reader typed may name anybody, so none of it survives anonymising. A mark that
 * loses its text joins `removed_marks`. */
static IsoRecord *without_identity(const IsoRecord *record, GPtrArray *removed_marks,
                                   IsoWriteOutcome *outcome)
{
    const IsoReview *known = record->review;
    g_autoptr(IsoReview) review = iso_review_derive(known);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        if (iso_field_info(field)->identifying)
            iso_review_set_field(review, field, NULL, NULL);
    gboolean dropped = FALSE;
    for (guint i = 0; i < known->marks->len; i++) {
        const IsoMark *mark = known->marks->pdata[i];
        if (!holds_typed_text(mark))
            continue;
        IsoMark blank = *mark;
        blank.text = NULL;
        g_ptr_array_add(removed_marks, iso_mark_ref(known->marks->pdata[i]));
        iso_review_remove_mark(review, mark);
        iso_review_add_mark(review, &blank);
        dropped = TRUE;
    }
    if (known->report) {
        g_autoptr(IsoReport) report = iso_report_new();
        for (guint i = 0; i < known->report->statements->len; i++) {
            const IsoStatement *each = &g_array_index(known->report->statements, IsoStatement, i);
            if (each->origin != ISO_ORIGIN_READER)
                iso_report_add(report, each->text, each->code, each->evidence, each->origin);
        }
        iso_review_set_report(review, report);
        dropped = TRUE;
    }
    if (dropped)
        iso_write_outcome_note(outcome, _("The reader's own text and confirmation are left out."));
    return iso_record_with_review(record, review);
}

static gboolean reader_changed_results(const IsoReview *review)
{
    for (guint i = 0; i < review->marks->len; i++) {
        IsoMarkKind kind = ((const IsoMark *)review->marks->pdata[i])->kind;
        if (kind == ISO_MARK_BOUND || kind == ISO_MARK_NOISE)
            return TRUE;
    }
    return review->beat_changes != NULL;
}

static gboolean has_room_for_measurements(const IsoFormat *format)
{
    return g_str_equal(format->id, "scp") || g_str_equal(format->id, "aecg");
}

static gboolean wants_results(const IsoRecord *record, const IsoFormat *format,
                              IsoResultsChoice choice)
{
    if (choice != ISO_RESULTS_AUTO)
        return choice == ISO_RESULTS_ALWAYS;
    if (reader_changed_results(record->review))
        return TRUE;
    /* A file written back to its own format changes only where it was edited. */
    return g_strcmp0(record->native_format, format->id) != 0 && has_room_for_measurements(format) &&
           !record->stored_measurements && !record->stored_median && iso_study_is_resting(record) &&
           iso_record_find_lead(record, ISO_LEAD_I) >= 0 &&
           iso_record_find_lead(record, ISO_LEAD_II) >= 0;
}

/* The strip in which the reader placed bounds, if the export holds it; else the first. */
static IsoSpan span_to_measure(const IsoRecord *record, IsoSpan range)
{
    gboolean whole = range.end_us <= range.start_us;
    for (guint i = 0; i < record->review->marks->len; i++) {
        const IsoMark *mark = record->review->marks->pdata[i];
        if (mark->kind == ISO_MARK_BOUND &&
            (whole || (mark->span.start_us >= range.start_us && mark->span.end_us <= range.end_us)))
            return mark->span;
    }
    IsoSpan span = iso_strip_span_at(record, range.start_us);
    if (!whole)
        span = (IsoSpan){MAX(span.start_us, range.start_us), MIN(span.end_us, range.end_us)};
    return span;
}

/* A record without an ECG is exported all the same, with `rhythm` left empty. */
static gboolean obtain_rhythm(const IsoRecord *record, const IsoExportOptions *options,
                              IsoRhythm *rhythm, const IsoJob *job, GError **error)
{
    if (options->rhythm) {
        *rhythm = iso_rhythm_share(options->rhythm);
        return TRUE;
    }
    g_autoptr(GError) failure = NULL;
    if (iso_study_get_rhythm(record, &ISO_BEAT_SOURCE_DEFAULT, rhythm, job, &failure) ||
        g_error_matches(failure, ISO_ERROR, ISO_ERROR_UNAVAILABLE))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

static gboolean write_with_results(const IsoRecord *record, const char *path,
                                   const IsoExportOptions *options, IsoWriteOutcome *outcome,
                                   const IsoJob *job, GError **error)
{
    const IsoFormat *format = iso_formats_find_writer(path, error);
    if (!format)
        return FALSE;
    gboolean results = wants_results(record, format, options->results);
    gboolean subtracts_beats = options->compression >= ISO_COMPRESSION_SMALLEST;
    g_auto(IsoRhythm) rhythm = {0};
    if ((results || subtracts_beats) && !obtain_rhythm(record, options, &rhythm, job, error))
        return FALSE;
    results = results && rhythm.beats;
    g_autoptr(IsoStrip) strip = NULL;
    if (results && has_room_for_measurements(format) && record->duration_us > 0 &&
        !iso_pulse_gives_beats(record, -1)) {
        strip =
            iso_strip_measure(record, &rhythm, span_to_measure(record, options->range), job, error);
        if (!strip)
            return FALSE;
    }
    g_autoptr(IsoPatient) identity = iso_scrub_gather_identity(record);
    g_autoptr(GPtrArray) removed_marks = iso_filing_list_removed_marks(record);
    const IsoWriteOptions write = {
        .compression = options->compression,
        .range = options->range,
        .anonymise = options->anonymise,
        .dry_run = options->dry_run,
        .beats = rhythm.beats,
        .store_results = results,
        .median = strip ? strip->median : NULL,
        .measurements = strip ? strip->reviewed : NULL,
        .identity = identity,
        .removed_marks = removed_marks,
    };
    g_autoptr(IsoRecord) exported = options->anonymise
                                        ? without_identity(record, removed_marks, outcome)
                                        : iso_record_ref(record);
    return iso_formats_write(exported, path, &write, outcome, job, error);
}

gboolean iso_study_is_own_file(const IsoRecord *record, const char *path)
{
    if (!record->path)
        return FALSE;
    g_autofree char *own = realpath(record->path, NULL);
    g_autofree char *other = realpath(path, NULL);
    return own && g_strcmp0(own, other) == 0;
}

gboolean iso_study_export(const IsoRecord *record, const char *path,
                          const IsoExportOptions *options, IsoWriteOutcome *outcome,
                          const IsoJob *job, GError **error)
{
    g_auto(IsoWriteOutcome) unwanted = {0};
    if (!outcome)
        outcome = &unwanted;
    if (!outcome->paths)
        iso_write_outcome_init(outcome);
    gboolean whole = options->range.end_us <= options->range.start_us;
    gboolean review_follows = whole && !options->anonymise && iso_study_is_own_file(record, path);
    g_autofree char *old_fingerprint = review_follows ? iso_fingerprint(record, NULL) : NULL;
    if (old_fingerprint && iso_filing_keeps_other_work(record, old_fingerprint))
        iso_write_outcome_note(outcome,
                               _("The saved review holds edits that this export lacks. It is kept "
                                 "under another name, and does not apply to the new file."));
    if (!write_with_results(record, path, options, outcome, job, error))
        return FALSE;
    if (options->dry_run)
        return TRUE;

    g_autofree char *review_path = g_strconcat(path, ISO_REVIEW_ENDING, NULL);
    g_autoptr(GError) failure = NULL;
    if (old_fingerprint) {
        if (!iso_filing_follow_export(record, old_fingerprint, &failure))
            iso_write_outcome_note(outcome, _("The review was not saved for the new file. %s"),
                                   failure->message);
    } else if (g_file_test(review_path, G_FILE_TEST_EXISTS)) {
        iso_write_outcome_note(outcome,
                               _("%s belongs to the replaced file and may still name its patient."),
                               review_path);
    }
    return TRUE;
}
