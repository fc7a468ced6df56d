/* An SCP-ECG source is amended where it can be, so that its signal keeps its bytes. Anything else
 * is encoded anew, into one file or a series. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/common/calendar.h"
#include "formats/common/fit.h"
#include "formats/scp/destination.h"
#include "formats/scp/device.h"
#include "formats/scp/encode.h"
#include "formats/scp/identity.h"
#include "formats/scp/pack.h"
#include "formats/scp/part-name.h"
#include "formats/scp/patient-write.h"
#include "formats/scp/scp.h"
#include "formats/scp/series.h"
#include "formats/scp/statements.h"

#define CATEGORY_WITH_REFERENCE 0xC0

typedef struct {
    IsoScpRange frames;
    gint64 size_bytes;
    IsoScpError error;
    GPtrArray *notes;
} Part;

typedef struct {
    const IsoRecord *record;
    const IsoWriteOptions *options;
    IsoScpSeries *source; /* may be NULL */
    gboolean amends;
    IsoScpPlan plan; /* only its excerpt and rate when amending */
    IsoScpResults results;
    IsoPatient *patient;
    IsoReport *report; /* may be NULL */
    GArray *parts;     /* Part */
    guint8 series_id[SCPECG_SERIES_ID_SIZE];
    IsoScpDestination *destination; /* NULL for a dry run */
} Export;

static void clear_part(gpointer data)
{
    g_clear_pointer(&((Part *)data)->notes, g_ptr_array_unref);
}

static void clear_export(Export *export)
{
    g_clear_pointer(&export->destination, iso_scp_destination_free);
    g_clear_pointer(&export->parts, g_array_unref);
    g_clear_pointer(&export->report, iso_report_unref);
    g_clear_pointer(&export->patient, iso_patient_unref);
    iso_scp_results_clear(&export->results);
    iso_scp_plan_clear(&export->plan);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Export, clear_export)

static gboolean can_amend(const Export *export)
{
    const IsoWriteOptions *options = export->options;
    IsoSpan range = options->range;
    gboolean whole = range.end_us <= range.start_us ||
                     (range.start_us <= 0 && range.end_us >= export->record->duration_us);
    if (!export->source || options->compression != ISO_COMPRESSION_DEFAULT || !whole)
        return FALSE;
    const IsoScpFile *file = iso_scp_series_get_first_file(export->source);
    const IsoScpSignal *signal = iso_scp_series_get_first_signal(export->source);
    gboolean in_section_6 = signal->rhythm.interval_us > 0;
    if (file->prince || (options->anonymise && !in_section_6 && signal->rate_hz > 0))
        return FALSE;
    return !options->store_results ||
           (iso_scp_series_count(export->source) == 1 && in_section_6 && !signal->subtracted &&
            !signal->rhythm.bimodal && !signal->heal_force &&
            file->version < ISO_SCP_VERSION_3_DRAFT &&
            signal->tables.method != SCPECG_CUSTOM_TABLES);
}

/* The source's other sections and tags, under a signal that is encoded anew. */
static IsoScpDraft *start_encoded(const Export *export, guint index, IsoWriteOutcome *notes)
{
    const IsoScpFile *source =
        export->source ? iso_scp_series_get_first_file(export->source) : NULL;
    if (source && (source->prince || source->version >= ISO_SCP_VERSION_3_DRAFT)) {
        iso_write_outcome_note(notes, _("The file is written as version 2.0, without the sections "
                                        "and tags that Isoline does not read."));
        source = NULL;
    }
    IsoScpDraft *draft = iso_scp_draft_new(source, notes);
    if (index > 0) {
        iso_scp_draft_remove(draft, ISO_SCP_GLOBAL_MEASUREMENTS, G_MAXUINT16);
        iso_scp_tags_remove_extension(draft->tags, ISO_SCP_EXTENSION_STATEMENT);
    }
    if (source && export->options->anonymise)
        iso_scp_identity_strip(draft, NULL, export->plan.excerpt.identity);
    return draft;
}

static gboolean amend_signal(const Export *export, IsoScpDraft *draft, IsoScpFile *file,
                             GError **error)
{
    if (!export->options->anonymise && !export->options->store_results)
        return TRUE;
    g_autoptr(IsoScpSignal) signal = iso_scp_signal_describe(file, error);
    if (!signal)
        return FALSE;
    if (export->options->anonymise)
        iso_scp_identity_strip(draft, signal, export->plan.excerpt.identity);
    if (export->options->store_results)
        iso_scp_replace_results(draft, signal, &export->results);
    return TRUE;
}

static void write_series_tag(const Export *export, IsoScpDraft *draft, guint index)
{
    const Part *part = &g_array_index(export->parts, Part, index);
    IsoScpSeriesTag tag = {.number = index + 1,
                           .first_frame = part->frames.first,
                           .is_last = index + 1 == export->parts->len};
    memcpy(tag.id, export->series_id, sizeof tag.id);
    IsoScpSeriesTag old;
    /* A stream that ended within its first file has the tag too, and stands alone with it. */
    if (export->parts->len > 1 || !iso_scp_series_tag_read(draft->tags, &old) || old.number > 1 ||
        !old.is_last || export->options->anonymise)
        iso_scp_series_tag_write(draft->tags, export->parts->len > 1 ? &tag : NULL);
}

static gboolean write_people(const Export *export, IsoScpDraft *draft, guint index, GError **error)
{
    if (!export->amends || export->options->anonymise) {
        gboolean new_device = !iso_scp_tags_have(draft->tags, ISO_SCP_TAG_DEVICE);
        iso_scp_patient_add_required(draft->tags);
        if (new_device && iso_scp_draft_data(draft, ISO_SCP_REFERENCE).size > 0)
            iso_scp_device_set_byte(draft->tags, ISO_SCP_DEVICE_CATEGORY, CATEGORY_WITH_REFERENCE);
    }
    const IsoRecord *record = export->record;
    if (index == 0 &&
        !iso_scp_statements_write(draft, export->report,
                                  draft->source ? record->stored_report : NULL, error))
        return FALSE;

    g_autoptr(IsoPatient) patient = iso_patient_copy(export->patient);
    gint64 first = g_array_index(export->parts, Part, index).frames.first;
    if (first > 0)
        iso_calendar_shift_start(patient, iso_time_from_s((double)first / export->plan.rate_hz));
    iso_scp_patient_write(draft, patient);
    write_series_tag(export, draft, index);
    if (index == 0 && !export->options->anonymise)
        iso_scp_identity_note_traces(draft, record->stored_patient, patient);
    return TRUE;
}

static gboolean write_part(gint64 index, gpointer data, GError **error)
{
    const Export *export = data;
    Part *part = &g_array_index(export->parts, Part, index);
    g_auto(IsoWriteOutcome) notes;
    iso_write_outcome_init(&notes);
    part->notes = g_ptr_array_ref(notes.notes);

    g_autoptr(IsoScpFile) file =
        export->amends ? iso_scp_series_load(export->source, index, error) : NULL;
    if (export->amends && !file)
        return FALSE;
    g_autoptr(IsoScpDraft) draft =
        file ? iso_scp_draft_new(file, &notes) : start_encoded(export, index, &notes);
    if (!(file ? amend_signal(export, draft, file, error)
               : iso_scp_encode(draft, &export->plan, &export->results, part->frames, error)) ||
        !write_people(export, draft, index, error))
        return FALSE;
    g_autoptr(GBytes) bytes = iso_scp_draft_finish(draft, error);
    if (!bytes ||
        (!file && !iso_scp_measure_error(bytes, &export->plan, part->frames, &part->error, error)))
        return FALSE;
    part->size_bytes = (gint64)g_bytes_get_size(bytes);
    return !export->destination ||
           iso_scp_destination_write(export->destination, index, bytes, error);
}

static void add_part(Export *export, gint64 first, gint64 last)
{
    Part part = {.frames = {first, last}};
    g_array_append_val(export->parts, part);
}

/* Files of whole seconds, so that each one's time of day is exact. Long gaps get no files. */
static void plan_series(Export *export)
{
    const IsoScpPlan *plan = &export->plan;
    double seconds = floor(ISO_SCP_SURE_FRAMES / plan->rate_hz);
    gint64 length = seconds > 0 ? (gint64)(seconds * plan->rate_hz) : ISO_SCP_SURE_FRAMES;
    g_array_set_size(export->parts, 0);
    add_part(export, 0, 0);
    for (guint i = 0; i < plan->runs->len; i++) {
        IsoScpRange run = g_array_index(plan->runs, IsoScpRange, i);
        while (run.first <= run.last) {
            IsoScpRange *open = &g_array_index(export->parts, Part, export->parts->len - 1).frames;
            if (run.first >= open->first + length) {
                add_part(export, run.first, run.first);
                continue;
            }
            open->last = MIN(run.last, open->first + length - 1);
            run.first = open->last + 1;
        }
    }
}

/* The writing follows the scan of the samples, and shares the progress with it. */
static void report_progress(double fraction, gpointer job)
{
    const gint64 steps = 1000;
    iso_fits_step(job, (gint64)(fraction * (double)steps), steps, NULL);
}

static gboolean write_parts(Export *export, const char *path, const IsoJob *job, GError **error)
{
    g_clear_pointer(&export->destination, iso_scp_destination_free);
    if (!export->options->dry_run) {
        export->destination = iso_scp_destination_new(path, export->parts->len, error);
        if (!export->destination ||
            (export->source &&
             !iso_scp_destination_check_source(export->destination, export->source, error)))
            return FALSE;
    }
    IsoJob rest = {job ? job->cancellable : NULL, report_progress, (gpointer)job};
    return iso_parallel_for(export->parts->len, write_part, export, &rest, error);
}

static gboolean encode_parts(Export *export, const char *path, const IsoJob *job, GError **error)
{
    gint64 frames = export->plan.frames;
    add_part(export, 0, frames - 1);
    if (frames <= ISO_SCP_SURE_FRAMES)
        return write_parts(export, path, job, error);
    if (frames <= ISO_SCP_MOST_FRAMES) {
        g_autoptr(GError) failure = NULL;
        if (write_parts(export, path, job, &failure))
            return TRUE;
        if (!g_error_matches(failure, ISO_ERROR, ISO_ERROR_LIMIT)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
    }
    plan_series(export);
    return write_parts(export, path, job, error);
}

static gboolean prepare_amending(Export *export, GError **error)
{
    const IsoRecord *record = export->record;
    if (!iso_excerpt_init(&export->plan.excerpt, record, export->options, 0, error))
        return FALSE;
    export->plan.rate_hz = iso_scp_series_get_first_signal(export->source)->rate_hz;
    for (guint i = 0; i < iso_scp_series_count(export->source); i++) {
        const IsoScpPart *part = iso_scp_series_get_part(export->source, i);
        add_part(export, part->first, part->first + part->length - 1);
    }
    return TRUE;
}

static void note_anonymised_report(const IsoReport *report, const IsoReport *clean,
                                   IsoWriteOutcome *outcome)
{
    if (report->comment || clean->statements->len < report->statements->len)
        iso_write_outcome_note(
            outcome, _("The report’s free text is left out, as it could identify the patient."));
    iso_note_kept_statements(clean, outcome);
}

static void prepare_people(Export *export, IsoWriteOutcome *outcome)
{
    const IsoRecord *record = export->record;
    IsoReport *report = record->review->report ? record->review->report : record->stored_report;
    export->patient = iso_patient_copy(export->plan.excerpt.patient);
    if (export->options->anonymise) {
        export->report = iso_scp_identity_scrub_report(report, export->plan.excerpt.identity);
        if (report)
            note_anonymised_report(report, export->report, outcome);
        return;
    }
    export->report = report ? iso_report_ref(report) : NULL;
    /* The field is the only place for the name. A reader's correction of it outranks the file. */
    gboolean names_signer =
        report && report->status == ISO_REPORT_CONFIRMED && report->confirmed_by;
    if (names_signer &&
        (record->review->report || iso_patient_field_equal(record->stored_patient, export->patient,
                                                           ISO_FIELD_CONFIRMING_PHYSICIAN)))
        iso_patient_set(export->patient, ISO_FIELD_CONFIRMING_PHYSICIAN, report->confirmed_by,
                        NULL);
}

static void note_coding(const Export *export, IsoWriteOutcome *outcome)
{
    IsoCompression compression = export->options->compression;
    if (compression == ISO_COMPRESSION_HIGH)
        iso_write_outcome_note(
            outcome, _("This compression is lossy: the error is %.1f µV rms and %.0f µV at most."),
            outcome->rms_error_uv, outcome->largest_error_uv);
    if (compression == ISO_COMPRESSION_HIGH || compression == ISO_COMPRESSION_SMALLEST)
        iso_write_outcome_note(outcome, _("Many programs misread SCP-ECG files with this "
                                          "compression; for exchange, use standard."));
    if (export->parts->len > 1 && !export->amends)
        iso_write_outcome_note(outcome,
                               _("The recording is too long for one SCP-ECG file and becomes a "
                                 "series of %u. Keep them together: Isoline opens them as one."),
                               export->parts->len);
    const IsoScpFile *source =
        export->source ? iso_scp_series_get_first_file(export->source) : NULL;
    for (guint i = 0; source && i < source->lost_ids->len; i++)
        iso_write_outcome_note(outcome, _("Section %u could not be read and is left out."),
                               g_array_index(source->lost_ids, guint16, i));
    gboolean sound = !source || source->crc_matches;
    for (guint i = 0; source && !source->prince && i < source->sections->len; i++)
        sound &= g_array_index(source->sections, IsoScpSection, i).crc_matches;
    if (!sound)
        iso_write_outcome_note(outcome, _("The source has a wrong CRC. Any damage is carried over, "
                                          "even where the new CRCs are right."));
}

static void fill_outcome(const Export *export, const char *path, IsoWriteOutcome *outcome)
{
    IsoScpError total = {0};
    for (guint i = 0; i < export->parts->len; i++) {
        const Part *part = &g_array_index(export->parts, Part, i);
        g_ptr_array_add(outcome->paths, iso_scp_part_path(path, i + 1));
        outcome->size_bytes += part->size_bytes;
        total.largest_uv = fmax(total.largest_uv, part->error.largest_uv);
        total.sum_of_squares += part->error.sum_of_squares;
        total.count += part->error.count;
        for (guint k = 0; k < part->notes->len; k++)
            iso_write_outcome_note(outcome, "%s", (const char *)part->notes->pdata[k]);
    }
    outcome->largest_error_uv = total.largest_uv;
    outcome->rms_error_uv = sqrt(total.sum_of_squares / (double)MAX(total.count, 1));
    note_coding(export, outcome);
}

gboolean iso_scp_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                       IsoWriteOutcome *outcome, const IsoJob *job, GError **error)
{
    g_auto(Export) export = {record, options, iso_scp_series_of(record)};
    export.parts = g_array_new(FALSE, TRUE, sizeof(Part));
    g_array_set_clear_func(export.parts, clear_part);
    /* New for every export, so that the files of two can never be taken for one series. */
    for (gsize i = 0; i < sizeof export.series_id; i++)
        export.series_id[i] = g_random_int();

    export.amends = can_amend(&export);
    if (!(export.amends ? prepare_amending(&export, error)
                        : iso_scp_plan_init(&export.plan, record, options, outcome, job, error)))
        return FALSE;
    iso_scp_results_init(&export.results, &export.plan.excerpt, outcome);
    prepare_people(&export, outcome);
    if (!(export.amends ? write_parts(&export, path, job, error)
                        : encode_parts(&export, path, job, error)) ||
        (export.destination && !iso_scp_destination_commit(export.destination, outcome, error)))
        return FALSE;
    fill_outcome(&export, path, outcome);
    return TRUE;
}
