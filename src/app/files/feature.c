/* The commands of the File menu that open, save and export. */
#include "app/feature.h"

#include <glib/gi18n.h>

#include "analysis/synth/synth.h"
#include "app/dialogs.h"
#include "app/files/export-dialog.h"
#include "app/files/notices.h"
#include "app/files/open.h"
#include "app/files/recent.h"
#include "app/files/session.h"
#include "app/files/worklist.h"

static const IsoRecord *record_of(IsoWindow *window)
{
    return iso_document_get_record(iso_window_get_document(window));
}

static void on_path_chosen(GtkWindow *window, const char *path, gpointer data)
{
    g_autoptr(GFile) location = g_file_new_for_path(path);
    iso_open_location(ISO_WINDOW(window), location);
}

static void choose(IsoWindow *window, GtkFileChooserAction action, const char *title)
{
    g_auto(GStrv) recent = iso_recent_list();
    g_autofree char *folder = *recent ? g_path_get_dirname(*recent) : NULL;
    iso_ask_path(GTK_WINDOW(window), action, title, folder, NULL, on_path_chosen, NULL, NULL);
}

static void open_file(IsoWindow *window)
{
    choose(window, GTK_FILE_CHOOSER_ACTION_OPEN, _("Open a Recording"));
}

static void open_folder(IsoWindow *window)
{
    choose(window, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _("Open a Folder"));
}

static void open_example(IsoWindow *window)
{
    const IsoSynthOptions options = iso_synth_default_options();
    g_autoptr(GError) error = NULL;
    g_autoptr(IsoRecord) record = iso_synth_record(&options, &error);
    if (record)
        iso_open_record(window, record);
    else
        iso_window_show_error(window, _("Cannot Open the File"), error);
}

static gboolean has_file(IsoWindow *window)
{
    return iso_session_get_read_options(window) != NULL;
}

static void reload(IsoWindow *window)
{
    iso_open_file(window, record_of(window)->path, iso_session_get_read_options(window));
}

static gboolean takes_scale(IsoWindow *window)
{
    return has_file(window) &&
           (iso_record_takes_unit(record_of(window)) || iso_record_takes_rate(record_of(window)));
}

static void set_unit(IsoWindow *window)
{
    iso_ask_scale(window, record_of(window)->path, iso_record_takes_rate(record_of(window)),
                  iso_session_get_read_options(window)->rate_hz);
}

static void save(IsoWindow *window)
{
    iso_session_save(window);
}

static void export(IsoWindow *window)
{
    iso_export_dialog_present(window, FALSE);
}

static void export_anonymised(IsoWindow *window)
{
    iso_export_dialog_present(window, TRUE);
}

static void drop_document(IsoWindow *window, gpointer data)
{
    iso_window_set_document(window, NULL);
}

static void close_document(IsoWindow *window)
{
    iso_session_leave(window, drop_document, NULL, NULL);
}

static void toggle_worklist(IsoWindow *window)
{
    iso_worklist_toggle(iso_worklist_of(window));
}

static void open_next(IsoWindow *window)
{
    iso_worklist_step(iso_worklist_of(window), 1);
}

static void open_previous(IsoWindow *window)
{
    iso_worklist_step(iso_worklist_of(window), -1);
}

static gboolean close_now(gpointer window)
{
    gtk_window_close(window);
    return G_SOURCE_REMOVE;
}

/* Not at once: the dialog that asked still points to the window while it handles the answer. */
static void close_window(IsoWindow *window, gpointer data)
{
    GSource *idle = g_idle_source_new();
    g_source_set_closure(idle, g_cclosure_new_object(G_CALLBACK(close_now), G_OBJECT(window)));
    g_source_attach(idle, NULL);
    g_source_unref(idle);
}

static gboolean on_close_request(IsoWindow *window)
{
    if (!iso_session_may_leave(window)) {
        iso_session_leave(window, close_window, NULL, NULL);
        return GDK_EVENT_STOP;
    }
    return GDK_EVENT_PROPAGATE;
}

static gboolean on_drop(IsoWindow *window, const GValue *value)
{
    iso_open_location(window, g_value_get_object(value));
    return TRUE;
}

static void attach(IsoWindow *window)
{
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), window);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(target));
    g_signal_connect(window, "close-request", G_CALLBACK(on_close_request), NULL);
    g_signal_connect(window, "unrealize", G_CALLBACK(iso_session_end), NULL);
    g_signal_connect(window, "document-changed", G_CALLBACK(iso_session_end), NULL);
}

static const IsoCommand COMMANDS[] = {
    {"open", N_("Open…"), "<Control>o", ISO_MENU_FILE, -2, .activate = open_file,
     .without_document = TRUE},
    {"open-folder", N_("Open Folder…"), "<Control><Shift>o", ISO_MENU_FILE, -2,
     .activate = open_folder, .without_document = TRUE},
    {"open-example", N_("Open Example"), "<Control><Shift>n", ISO_MENU_FILE, -2,
     .activate = open_example, .without_document = TRUE},
    {"reload", N_("Reload"), "<Control>r", ISO_MENU_FILE, -2, .activate = reload,
     .enabled = has_file},
    {"set-unit", N_("Set Rate or Unit…"), "<Control><Alt>4", ISO_MENU_FILE, -2,
     .activate = set_unit, .enabled = takes_scale},
    {"save", N_("Save Review"), "<Control>s", ISO_MENU_FILE, -1, .activate = save},
    {"export", N_("Export…"), "<Control>e", ISO_MENU_FILE, -1, .activate = export,
     .issues_patient_data = TRUE},
    {"anonymise", N_("Export Anonymised…"), "<Control><Shift>a", ISO_MENU_FILE, -1,
     .activate = export_anonymised, .issues_patient_data = TRUE},
    {"close", N_("Close Recording"), "<Control>w", ISO_MENU_FILE, 98, .activate = close_document},
    {"worklist", N_("Worklist"), "F8 <Control>f", ISO_MENU_GO, -1, .activate = toggle_worklist,
     .without_document = TRUE},
    {"next-record", N_("Next Recording"), "F12 <Control>Page_Down", ISO_MENU_GO, -1,
     .activate = open_next, .enabled = has_file},
    {"previous-record", N_("Previous Recording"), "<Shift>F12 <Control>Page_Up", ISO_MENU_GO, -1,
     .activate = open_previous, .enabled = has_file},
    {NULL},
};

const IsoFeature iso_feature_files = {.commands = COMMANDS, .attach = attach};
