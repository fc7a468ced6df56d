#include "app/files/export.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/files/open.h"
#include "app/task.h"

IsoExport *iso_export_new(IsoDocument *document, const IsoExportOptions *options, const char *path)
{
    IsoExport *export = g_new0(IsoExport, 1);
    export->record = iso_record_ref(iso_document_get_record(document));
    export->options = *options;
    export->path = g_strdup(path);
    const IsoRhythm *rhythm = iso_document_get_rhythm(document);
    if (rhythm) {
        export->rhythm = iso_rhythm_share(rhythm);
        export->options.rhythm = &export->rhythm;
    }
    iso_write_outcome_init(&export->outcome);
    return export;
}

void iso_export_free(gpointer data)
{
    IsoExport *export = data;
    iso_write_outcome_clear(&export->outcome);
    iso_rhythm_clear(&export->rhythm);
    iso_record_unref(export->record);
    g_free(export->foreseen_notes);
    g_free(export->path);
    g_free(export);
}

gboolean iso_export_work(gpointer data, const IsoJob *job, GError **error)
{
    IsoExport *export = data;
    return iso_study_export(export->record, export->path, &export->options, &export->outcome, job,
                            error);
}

char *iso_export_join_notes(const IsoExport *export)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < export->outcome.notes->len; i++)
        g_string_append_printf(text, "%s%s", i ? "\n\n" : "",
                               (const char *)export->outcome.notes->pdata[i]);
    return g_string_free(text, FALSE);
}

/* Whether the written file now opens under the exported review. */
static gboolean review_applies(const IsoExport *export)
{
    if (!iso_study_is_own_file(export->record, export->path))
        return FALSE;
    g_autoptr(IsoRecord) written =
        iso_study_open(export->path, &(IsoReadOptions){.summary_only = TRUE}, NULL, NULL);
    return written && written->review->log;
}

/* An export over the recording has saved the review for the new content, which is then opened. */
static void follow_export(IsoWindow *window, const IsoExport *export)
{
    IsoDocument *document = iso_window_get_document(window);
    if (!document || iso_document_get_record(document)->channels != export->record->channels)
        return;
    const IsoExportOptions *options = &export->options;
    gboolean keeps_all = !options->anonymise && options->range.end_us <= options->range.start_us;
    gboolean in_place = iso_study_is_own_file(export->record, export->path);
    if (keeps_all && (review_applies(export) || !export->record->path))
        iso_document_mark_saved(document, export->record->review);
    if (in_place && !iso_document_is_modified(document))
        iso_open_file(window, export->path, NULL);
}

static void on_exported(gpointer window, gpointer data, const GError *error)
{
    const IsoExport *export = data;
    if (error) {
        iso_window_show_error(window, _("Cannot Export"), error);
        return;
    }
    const GPtrArray *paths = export->outcome.paths;
    g_autofree char *name =
        g_filename_display_basename(paths->len ? paths->pdata[0] : export->path);
    g_autofree char *done = g_strdup_printf(_("Exported %s"), name);
    g_autofree char *notes = iso_export_join_notes(export);
    if (*notes && g_strcmp0(notes, export->foreseen_notes) != 0)
        iso_tell(window, done, notes);
    else
        iso_window_toast(window, done);
    follow_export(window, export);
}

void iso_export_run(IsoWindow *window, IsoExport *export)
{
    static const IsoTaskClass TASK = {iso_export_work, on_exported, iso_export_free};
    iso_task_run_with_dialog(GTK_WINDOW(window), _("Exporting"), &TASK, export);
}
