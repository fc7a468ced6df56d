#include "app/files/open.h"

#include <glib/gi18n.h>

#include "app/files/recent.h"
#include "app/files/session.h"
#include "app/files/worklist.h"
#include "app/shell.h"
#include "app/task.h"
#include "base/error.h"

typedef struct {
    char *path;
    IsoReadOptions options;
    IsoRecord *record;
    IsoFiling *filing;
    guint serial;
    GWeakRef window; /* set while the file loads */
} Opening;

static void clear_opening(gpointer data)
{
    Opening *opening = data;
    g_clear_pointer(&opening->filing, iso_filing_free);
    g_clear_pointer(&opening->record, iso_record_unref);
    g_weak_ref_clear(&opening->window);
    g_free(opening->path);
}

static void release_opening(gpointer data)
{
    g_rc_box_release_full(data, clear_opening);
}

/* Of two files asked for in quick succession, the later one must end up in view. */
static guint latest_serial(IsoWindow *window, guint step)
{
    guint serial = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(window), "open-serial")) + step;
    g_object_set_data(G_OBJECT(window), "open-serial", GUINT_TO_POINTER(serial));
    return serial;
}

static void show(IsoWindow *window, gpointer data)
{
    Opening *opening = data;
    g_autoptr(IsoDocument) document = iso_document_new(opening->record, iso_chosen_detector());
    iso_window_set_document(window, document);
    iso_session_begin(window, g_steal_pointer(&opening->filing));
    if (opening->record->path)
        iso_recent_add(opening->record->path);
}

static gboolean load(gpointer data, const IsoJob *job, GError **error)
{
    Opening *opening = data;
    opening->record =
        iso_filing_open(opening->path, &opening->options, &opening->filing, job, error);
    /* A reader who has cancelled goes on with the patient in view, however far the work got. */
    return opening->record && iso_job_step(job, 1, error);
}

static void on_loaded(gpointer owner, gpointer data, const GError *error)
{
    IsoWindow *window = owner;
    Opening *opening = data;
    if (opening->serial != latest_serial(window, 0))
        return;
    if (error)
        iso_worklist_note_refusal(window, opening->path);
    if (g_error_matches(error, ISO_ERROR, ISO_ERROR_NEEDS_RATE))
        iso_ask_scale(window, opening->path, TRUE, 0);
    else if (error)
        iso_window_show_error(window, _("Cannot Open the File"), error);
    else /* This asks only about what was edited while the file loaded. */
        iso_session_leave(window, show, g_rc_box_acquire(opening), release_opening);
}

/* If the loading failed or was cancelled, the document that was to be left is still there. */
static void end_loading(gpointer data)
{
    Opening *opening = data;
    g_autoptr(IsoWindow) window = g_weak_ref_get(&opening->window);
    if (window && opening->serial == latest_serial(window, 0))
        iso_session_stay(window);
    release_opening(opening);
}

static void start_loading(IsoWindow *window, gpointer data)
{
    static const IsoTaskClass TASK = {load, on_loaded, end_loading};
    Opening *opening = data;
    g_weak_ref_set(&opening->window, window);
    opening->serial = latest_serial(window, 1);
    iso_task_run_with_dialog(GTK_WINDOW(window), _("Opening"), &TASK, g_rc_box_acquire(opening));
}

void iso_open_file(IsoWindow *window, const char *path, const IsoReadOptions *options)
{
    Opening *opening = g_rc_box_new0(Opening);
    opening->path = g_canonicalize_filename(path, NULL);
    if (options) {
        opening->options = *options;
        opening->options.unit = g_intern_string(options->unit);
    }
    iso_session_leave(window, start_loading, opening, release_opening);
}

void iso_open_record(IsoWindow *window, const IsoRecord *record)
{
    Opening *opening = g_rc_box_new0(Opening);
    opening->record = iso_record_ref(record);
    latest_serial(window, 1);
    iso_session_leave(window, show, opening, release_opening);
}

void iso_open_location(IsoWindow *window, GFile *location)
{
    g_autofree char *path = g_file_get_path(location);
    if (!path) {
        g_autofree char *name = g_file_get_parse_name(location);
        g_autoptr(GError) error = NULL;
        iso_fail(&error, ISO_ERROR_UNSUPPORTED, _("%s: Only local and mounted files open."), name);
        iso_window_show_error(window, _("Cannot Open the File"), error);
    } else if (g_file_test(path, G_FILE_TEST_IS_DIR)) {
        iso_worklist_show_folder(iso_worklist_of(window), path);
    } else {
        if (g_str_has_suffix(path, ISO_REVIEW_ENDING))
            path[strlen(path) - strlen(ISO_REVIEW_ENDING)] = '\0';
        iso_open_file(window, path, NULL);
    }
}

void iso_open_draft(IsoWindow *window, const char *draft_path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(IsoReviewFile) draft = iso_review_file_load(draft_path, &error);
    const IsoReviewKey *key = draft ? iso_review_file_get_key(draft) : NULL;
    g_autofree char *path =
        key ? g_filename_from_uri(key->uri ? key->uri : "", NULL, &error) : NULL;
    if (path)
        iso_open_file(window, path, &key->read);
    else
        iso_window_show_error(window, _("Cannot Restore the Draft"), error);
}
