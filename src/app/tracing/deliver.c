#include "app/tracing/deliver.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

#include "app/dialogs.h"
#include "app/holter/thresholds.h"
#include "app/shell.h"
#include "app/task.h"
#include "app/tracing/preferences.h"
#include "app/tracing/tracing-view.h"
#include "app/variability/view.h"
#include "base/error.h"
#include "render/report/compose.h"

/* It names no patient, as a file name travels in the open with a mail. */
#define ATTACHMENT_NAME "ecg-report.pdf"
/* A mail program reads the attachment only when the mail is sent. */
#define ATTACHMENT_LIFE_S (24 * 3600)

typedef struct {
    IsoRecord *record;
    IsoRhythm rhythm; /* empty if the analysis has given none */
    gboolean beats_are_coming;
    IsoBeatSource source; /* of those */
    IsoLimits limits;
    IsoSurveyOptions variability;
    IsoReportContents contents;
    char *path; /* NULL to print */
    IsoPages *pages;
} Delivery;

static void free_delivery(gpointer data)
{
    Delivery *self = data;
    g_clear_pointer(&self->pages, iso_pages_free);
    iso_rhythm_clear(&self->rhythm);
    iso_record_unref(self->record);
    g_free(self->path);
    g_free(self);
}

static Delivery *prepare(IsoWindow *window, const char *path)
{
    IsoDocument *document = iso_window_get_document(window);
    Delivery *self = g_new0(Delivery, 1);
    self->record = iso_record_ref(iso_document_get_record(document));
    self->path = g_strdup(path);
    const IsoRhythm *rhythm = iso_document_get_rhythm(document);
    if (rhythm)
        self->rhythm = iso_rhythm_share(rhythm);
    self->beats_are_coming = !rhythm && iso_document_get_progress(document) >= 0;
    self->source = ISO_BEAT_SOURCE_DEFAULT;
    self->source.detector = iso_chosen_detector();

    GSettings *settings = iso_tracing_settings();
    self->limits = iso_holter_get_limits();
    self->variability = iso_variability_get_options(window);
    self->contents = (IsoReportContents){
        .record = self->record,
        .start_us = iso_view_state_get_visible(iso_document_get_view_state(document)).start_us,
        .page_size = iso_tracing_get_page_size(),
        .with_bookmarks = g_settings_get_boolean(settings, "report-bookmarks"),
        .with_variability = g_settings_get_boolean(settings, "report-variability"),
        .variability = &self->variability,
        .limits = &self->limits,
    };
    GtkWidget *view = iso_window_get_page(window, "tracing");
    if (view)
        self->contents.setup =
            *iso_paper_get_setup(iso_tracing_view_get_paper(ISO_TRACING_VIEW(view)));
    iso_tracing_read_setup(&self->contents.setup);
    return self;
}

/* The strip is measured anew, since the document's may still be that of before an edit. */
static gboolean compose(gpointer data, const IsoJob *job, GError **error)
{
    Delivery *self = data;
    g_autoptr(GError) problem = NULL;
    g_autoptr(IsoStrip) strip = NULL;
    if (self->beats_are_coming)
        iso_study_get_rhythm(self->record, &self->source, &self->rhythm, job, &problem);
    if (self->rhythm.beats)
        strip = iso_strip_measure(self->record, &self->rhythm,
                                  iso_strip_span_at(self->record, self->contents.start_us), job,
                                  &problem);
    if (problem && !g_error_matches(problem, ISO_ERROR, ISO_ERROR_UNAVAILABLE)) {
        g_propagate_error(error, g_steal_pointer(&problem));
        return FALSE;
    }

    g_autoptr(IsoReport) report = iso_study_get_report(self->record, strip);
    IsoReportContents contents = self->contents;
    contents.rhythm = self->rhythm.beats ? &self->rhythm : NULL;
    contents.strip = strip;
    contents.report = report;
    self->pages = iso_report_compose(&contents, job, error);
    return self->pages && (!self->path || iso_pages_write(self->pages, self->path, job, error));
}

static void run(IsoWindow *window, const IsoTaskClass *task, const char *path)
{
    iso_task_run_with_dialog(GTK_WINDOW(window), _("Preparing the Report"), task,
                             prepare(window, path));
}

static void draw_page(GtkPrintOperation *operation, GtkPrintContext *context, int index,
                      IsoPages *pages)
{
    iso_pages_draw(pages, (guint)index, gtk_print_context_get_cairo_context(context));
}

static void print_finished(GtkPrintOperation *operation, GtkPrintOperationResult result,
                           IsoWindow *window)
{
    if (result == GTK_PRINT_OPERATION_RESULT_APPLY) {
        g_object_set_data_full(G_OBJECT(window), "print-settings",
                               g_object_ref(gtk_print_operation_get_print_settings(operation)),
                               g_object_unref);
    } else if (result == GTK_PRINT_OPERATION_RESULT_ERROR) {
        g_autoptr(GError) error = NULL;
        gtk_print_operation_get_error(operation, &error);
        if (error)
            iso_window_show_error(window, _("Could Not Print"), error);
    }
}

static void print_pages(gpointer window, gpointer data, const GError *error)
{
    Delivery *self = data;
    if (error) {
        iso_window_show_error(window, _("Could Not Print"), error);
        return;
    }

    GtkPaperSize *size = gtk_paper_size_new(
        self->contents.page_size == ISO_PAGE_LETTER ? GTK_PAPER_NAME_LETTER : GTK_PAPER_NAME_A4);
    g_autoptr(GtkPageSetup) setup = gtk_page_setup_new();
    gtk_page_setup_set_paper_size(setup, size);
    gtk_page_setup_set_orientation(setup, GTK_PAGE_ORIENTATION_LANDSCAPE);
    gtk_paper_size_free(size);

    g_autoptr(GtkPrintOperation) operation =
        g_object_new(GTK_TYPE_PRINT_OPERATION, "default-page-setup", setup, "unit", GTK_UNIT_MM,
                     "use-full-page", TRUE, "n-pages", (int)iso_pages_count(self->pages),
                     "job-name", _("ECG report"), "allow-async", TRUE, NULL);
    gtk_print_operation_set_print_settings(operation, g_object_get_data(window, "print-settings"));
    g_signal_connect(operation, "draw-page", G_CALLBACK(draw_page), self->pages);
    g_object_set_data_full(G_OBJECT(operation), "pages", g_steal_pointer(&self->pages),
                           (GDestroyNotify)iso_pages_free);
    g_signal_connect_object(operation, "done", G_CALLBACK(print_finished), window, 0);
    gtk_print_operation_run(operation, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG, window, NULL);
}

void iso_deliver_print(IsoWindow *window)
{
    static const IsoTaskClass task = {compose, print_pages, free_delivery};
    run(window, &task, NULL);
}

static void exported(gpointer window, gpointer data, const GError *error)
{
    if (error) {
        iso_window_show_error(window, _("Could Not Export the Report"), error);
        return;
    }
    g_autofree char *name = g_filename_display_basename(((Delivery *)data)->path);
    g_autofree char *text = g_strdup_printf(_("Exported “%s”"), name);
    iso_window_toast(window, text);
}

static void export_path_chosen(GtkWindow *parent, const char *path, gpointer document)
{
    static const IsoTaskClass task = {compose, exported, free_delivery};
    g_autoptr(GError) error = NULL;
    if (iso_window_get_document(ISO_WINDOW(parent)) != document)
        return;
    if (iso_pages_check_path(path, &error))
        run(ISO_WINDOW(parent), &task, path);
    else
        exported(parent, NULL, error);
}

void iso_deliver_export(IsoWindow *window)
{
    IsoDocument *document = iso_window_get_document(window);
    const char *path = iso_document_get_record(document)->path;
    g_autofree char *folder = path ? g_path_get_dirname(path) : NULL;
    g_autofree char *stem = path ? g_filename_display_basename(path) : g_strdup("ecg");
    char *ending = strrchr(stem, '.');
    if (ending)
        *ending = '\0';
    g_autofree char *name = g_strconcat(stem, ".pdf", NULL);
    iso_ask_path(GTK_WINDOW(window), GTK_FILE_CHOOSER_ACTION_SAVE,
                 _("Export Report as PDF, SVG or PNG"), folder, name, export_path_chosen,
                 g_object_ref(document), g_object_unref);
}

static void show_mail_error(IsoWindow *window, const GError *error)
{
    g_autofree char *body = g_strdup_printf(
        _("Isoline calls the mail program through xdg-email, which failed: %s\n\nUse Export Report "
          "and attach the PDF yourself."),
        error->message);
    iso_tell(GTK_WINDOW(window), _("Could Not Open the Mail Program"), body);
}

static void mail_program_ended(GObject *process, GAsyncResult *result, gpointer data)
{
    g_autoptr(IsoWindow) window = data;
    g_autoptr(GError) error = NULL;
    if (!g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, &error) &&
        gtk_widget_get_visible(GTK_WIDGET(window)))
        show_mail_error(window, error);
}

static void open_mail_program(gpointer window, gpointer data, const GError *error)
{
    if (error) {
        iso_window_show_error(window, _("Could Not Send the Report"), error);
        return;
    }
    g_autoptr(GError) refusal = NULL;
    g_autoptr(GSubprocess) process =
        g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, &refusal, "xdg-email", "--utf8", "--subject",
                         _("ECG report"), "--attach", ((Delivery *)data)->path, NULL);
    if (process)
        g_subprocess_wait_check_async(process, NULL, mail_program_ended, g_object_ref(window));
    else
        show_mail_error(window, refusal);
}

static void remove_old_attachments(const char *outbox)
{
    g_autoptr(GDir) dir = g_dir_open(outbox, 0, NULL);
    for (const char *name; dir && (name = g_dir_read_name(dir));) {
        g_autofree char *folder = g_build_filename(outbox, name, NULL);
        g_autofree char *file = g_build_filename(folder, ATTACHMENT_NAME, NULL);
        GStatBuf status;
        if (g_stat(folder, &status) == 0 && time(NULL) - status.st_mtime > ATTACHMENT_LIFE_S) {
            g_unlink(file);
            g_rmdir(folder);
        }
    }
}

/* Each mail has a folder of its own, so an open draft never gets a later patient's report. */
void iso_deliver_send(IsoWindow *window)
{
    static const IsoTaskClass task = {compose, open_mail_program, free_delivery};
    g_autofree char *outbox = g_build_filename(g_get_user_cache_dir(), "isoline", "outbox", NULL);
    g_autofree char *folder = g_build_filename(outbox, "XXXXXX", NULL);
    remove_old_attachments(outbox);
    if (g_mkdir_with_parents(outbox, 0700) != 0 || !g_mkdtemp(folder)) {
        g_autoptr(GError) error = NULL;
        iso_fail_errno(&error, errno, outbox);
        open_mail_program(window, NULL, error);
        return;
    }
    g_autofree char *path = g_build_filename(folder, ATTACHMENT_NAME, NULL);
    run(window, &task, path);
}
