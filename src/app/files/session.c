#include "app/files/session.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/files/export-dialog.h"
#include "app/files/notices.h"
#include "app/refused-text.h"
#include "app/task.h"
#include "study/draft.h"

/* At most this long after an edit, however many follow it. */
#define DRAFT_DELAY_MS 1000

typedef struct {
    IsoWindow *window;
    IsoDocument *document;
    IsoFiling *filing;
    IsoDraft *draft;
    IsoNotices *notices;
    guint draft_timer;
    GCancellable *drafting;
    gboolean given_up; /* the user chose to discard the edits as they are now */
} Session;

static Session *session_of(IsoWindow *window)
{
    return g_object_get_data(G_OBJECT(window), "session");
}

typedef struct {
    IsoDraft *draft;
    IsoRecord *record;
    guint turn;
} Drafting;

static gboolean write_draft(gpointer data, const IsoJob *job, GError **error)
{
    Drafting *drafting = data;
    return iso_draft_write(drafting->draft, drafting->turn, drafting->record, error);
}

static void show_draft_error(gpointer window, gpointer data, const GError *error)
{
    g_autofree char *text =
        error ? g_strdup_printf(_("Unsaved changes would not survive a crash. %s"), error->message)
              : NULL;
    iso_window_set_banner(window, "draft", text, _("Save"), "win.save");
}

static void free_drafting(gpointer data)
{
    Drafting *drafting = data;
    iso_draft_unref(drafting->draft);
    iso_record_unref(drafting->record);
    g_free(drafting);
}

static gboolean on_draft_due(gpointer data)
{
    static const IsoTaskClass TASK = {write_draft, show_draft_error, free_drafting};
    Session *session = data;
    session->draft_timer = 0;
    Drafting *drafting = g_new(Drafting, 1);
    *drafting = (Drafting){iso_draft_ref(session->draft),
                           iso_record_ref(iso_document_get_record(session->document)),
                           iso_draft_take_turn(session->draft)};
    iso_task_run(session->window, &session->drafting, &TASK, drafting);
    return G_SOURCE_REMOVE;
}

static void update_draft(Session *session)
{
    session->given_up = FALSE;
    if (!session->draft)
        return;
    if (!iso_document_is_modified(session->document)) {
        g_clear_handle_id(&session->draft_timer, g_source_remove);
        iso_draft_discard(session->draft);
    } else if (!session->draft_timer) {
        session->draft_timer = g_timeout_add(DRAFT_DELAY_MS, on_draft_due, session);
    }
}

static gboolean write_draft_now(Session *session, GError **error)
{
    return iso_draft_write(session->draft, iso_draft_take_turn(session->draft),
                           iso_document_get_record(session->document), error);
}

static void free_session(gpointer data)
{
    Session *session = data;
    g_signal_handlers_disconnect_by_data(session->document, session);
    g_clear_handle_id(&session->draft_timer, g_source_remove);
    iso_task_cancel(&session->drafting);
    if (session->draft && (session->given_up || !iso_document_is_modified(session->document)))
        iso_draft_discard(session->draft);
    else if (session->draft)
        write_draft_now(session, NULL);
    g_clear_pointer(&session->draft, iso_draft_unref);
    g_clear_pointer(&session->filing, iso_filing_free);
    iso_notices_free(session->notices);
    g_object_unref(session->document);
    g_free(session);
}

static void restore_draft(Session *session, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(IsoReviewFile) file = iso_review_file_load(path, &error);
    IsoReview *review =
        file ? iso_review_file_apply(file, iso_document_get_record(session->document),
                                     iso_filing_get_key(session->filing), &error)
             : NULL;
    if (!review) {
        iso_window_show_error(session->window, _("Cannot Restore the Draft"), error);
        return;
    }
    iso_document_commit(session->document, review, _("Restore unsaved work"));
    if (session->draft && write_draft_now(session, NULL))
        iso_drafts_remove(path);
}

static void on_draft_answer(AdwMessageDialog *dialog, const char *response, IsoWindow *window)
{
    const char *path = g_object_get_data(G_OBJECT(dialog), "draft");
    Session *session = session_of(window);
    if (g_str_equal(response, "discard"))
        iso_drafts_remove(path);
    else if (g_str_equal(response, "restore") && session && session->filing)
        restore_draft(session, path);
}

static void offer_left_draft(Session *session)
{
    g_autoptr(GPtrArray) left =
        iso_drafts_list_left(iso_filing_get_key(session->filing)->fingerprint);
    if (left->len == 0)
        return;
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(
        GTK_WINDOW(session->window), _("Restore Unsaved Work?"),
        iso_filing_has_review(session->filing)
            ? _("Isoline ended with unsaved changes to this recording. They take the place of the "
                "saved review; Undo brings that back.")
            : _("Isoline ended with unsaved changes to this recording.")));
    adw_message_dialog_add_responses(dialog, "close", _("_Later"), "discard", _("_Discard"),
                                     "restore", _("_Restore"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "restore", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "restore");
    g_object_set_data_full(G_OBJECT(dialog), "draft", g_strdup(left->pdata[0]), g_free);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_draft_answer), session->window, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

void iso_session_begin(IsoWindow *window, IsoFiling *filing)
{
    Session *session = g_new0(Session, 1);
    session->window = window;
    session->document = g_object_ref(iso_window_get_document(window));
    session->filing = filing;
    const IsoRecord *record = iso_document_get_record(session->document);
    session->notices = iso_notices_new(window, record);
    g_object_set_data_full(G_OBJECT(window), "session", session, free_session);
    g_signal_connect_swapped(session->document, "edited", G_CALLBACK(update_draft), session);
    iso_window_update_commands(window);
    if (!filing)
        return;

    g_autoptr(GError) error = NULL;
    session->draft = iso_draft_new(iso_filing_get_key(filing), record->path, &error);
    show_draft_error(window, NULL, error);
    if (session->draft && iso_draft_is_open_elsewhere(session->draft))
        iso_window_set_banner(window, "twice", _("This recording is also open in another window."),
                              NULL, NULL);
    offer_left_draft(session);
}

void iso_session_end(IsoWindow *window)
{
    g_object_set_data(G_OBJECT(window), "session", NULL);
}

const IsoReadOptions *iso_session_get_read_options(IsoWindow *window)
{
    Session *session = session_of(window);
    return session && session->filing ? &iso_filing_get_key(session->filing)->read : NULL;
}

/* `note` receives what was unusual about the saving, if anything. */
static gboolean save(IsoWindow *window, char **note)
{
    Session *session = session_of(window);
    if (!session || !session->filing) {
        iso_export_dialog_present(window, FALSE);
        return FALSE;
    }
    const IsoRecord *record = iso_document_get_record(session->document);
    g_autoptr(GError) error = NULL;
    if (!iso_filing_save(session->filing, record, note, &error)) {
        iso_window_show_error(window, _("Cannot Save the Review"), error);
        return FALSE;
    }
    iso_document_mark_saved(session->document, record->review);
    update_draft(session);
    show_draft_error(window, NULL, NULL);
    if (*note)
        iso_window_set_banner(window, "saved", *note, NULL, NULL);
    iso_window_toast(window, _("Review saved"));
    return TRUE;
}

gboolean iso_session_save(IsoWindow *window)
{
    g_autofree char *note = NULL;
    return save(window, &note);
}

gboolean iso_session_may_leave(IsoWindow *window)
{
    IsoDocument *document = iso_window_get_document(window);
    if (!document)
        return TRUE;
    iso_document_flush(document);
    if (iso_refused_text_exists(document))
        return FALSE;
    return !iso_document_is_modified(document) ||
           (session_of(window) && session_of(window)->given_up);
}

typedef struct {
    IsoWindow *window; /* the dialog dies with it */
    IsoLeaveFunc proceed;
    gpointer data;
    GDestroyNotify free_data;
} Leaving;

static void clear_leaving(gpointer data)
{
    Leaving *leaving = data;
    if (leaving->free_data)
        leaving->free_data(leaving->data);
}

static void release_leaving(gpointer leaving, GClosure *closure)
{
    g_rc_box_release_full(leaving, clear_leaving);
}

static void go_on(Leaving *leaving)
{
    leaving->proceed(leaving->window, leaving->data);
}

/* The note's banner would go with the document before anybody had read it. In a read-only folder
 * every saving has the same note, which is told once. */
static void save_and_go_on(Leaving *leaving)
{
    g_autofree char *note = NULL;
    if (!save(leaving->window, &note))
        return;
    GObject *window = G_OBJECT(leaving->window);
    if (!note || g_strcmp0(note, g_object_get_data(window, "told-note")) == 0) {
        go_on(leaving);
        return;
    }
    GtkWidget *dialog = iso_tell(GTK_WINDOW(window), _("Review saved"), note);
    g_signal_connect_data(dialog, "response", G_CALLBACK(go_on), g_rc_box_acquire(leaving),
                          release_leaving, G_CONNECT_SWAPPED);
    g_object_set_data_full(window, "told-note", g_steal_pointer(&note), g_free);
}

static void on_leave_answer(AdwMessageDialog *dialog, const char *response, Leaving *leaving)
{
    if (g_str_equal(response, "save")) {
        save_and_go_on(leaving);
    } else if (g_str_equal(response, "discard")) {
        if (session_of(leaving->window))
            session_of(leaving->window)->given_up = TRUE;
        go_on(leaving);
    }
}

void iso_session_stay(IsoWindow *window)
{
    if (session_of(window))
        session_of(window)->given_up = FALSE;
}

static void ask_or_go_on(Leaving *leaving)
{
    IsoWindow *window = leaving->window;
    if (iso_session_may_leave(window)) {
        go_on(leaving);
        return;
    }
    if (iso_refused_text_exists(iso_window_get_document(window))) {
        g_signal_connect_data(iso_refused_text_ask(window), "response::discard",
                              G_CALLBACK(ask_or_go_on), g_rc_box_acquire(leaving), release_leaving,
                              G_CONNECT_SWAPPED);
        return;
    }
    /* Nobody saves or discards the changes to a recording that is not in view. */
    if (iso_window_get_cover(window))
        iso_window_set_cover(window, NULL);
    gboolean has_file = iso_session_get_read_options(window) != NULL;
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(
        GTK_WINDOW(window), _("Save Changes?"),
        has_file ? _("Saving keeps your changes in a review file beside the recording, which "
                     "itself stays as it is.")
                 : _("This record has no file yet. Export it to keep your changes.")));
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "discard", _("_Discard"),
                                     "save", has_file ? _("_Save") : _("_Export…"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    g_signal_connect_data(dialog, "response", G_CALLBACK(on_leave_answer),
                          g_rc_box_acquire(leaving), release_leaving, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

void iso_session_leave(IsoWindow *window, IsoLeaveFunc proceed, gpointer data,
                       GDestroyNotify free_data)
{
    Leaving *leaving = g_rc_box_new(Leaving);
    *leaving = (Leaving){window, proceed, data, free_data};
    ask_or_go_on(leaving);
    release_leaving(leaving, NULL);
}
