#include "app/shell.h"

#include <glib/gi18n.h>

#include "app/menus.h"

IsoDetector iso_chosen_detector(void)
{
    g_autofree char *key = g_settings_get_string(iso_settings(NULL), "detector");
    return iso_detector_from_key(key);
}

static void undo(IsoWindow *window)
{
    iso_document_undo(iso_window_get_document(window));
}

static void redo(IsoWindow *window)
{
    iso_document_redo(iso_window_get_document(window));
}

static gboolean can_redo(IsoWindow *window)
{
    return iso_document_peek_redo(iso_window_get_document(window)) != NULL;
}

static gboolean can_undo(IsoWindow *window)
{
    return iso_document_peek_undo(iso_window_get_document(window)) != NULL;
}

static void analyse(IsoWindow *window)
{
    if (iso_window_get_document(window))
        iso_document_analyse(iso_window_get_document(window), iso_chosen_detector(), NULL);
}

static void cancel_analysis(IsoWindow *window)
{
    iso_document_cancel_analysis(iso_window_get_document(window));
}

static gboolean is_analysing(IsoWindow *window)
{
    return iso_document_get_progress(iso_window_get_document(window)) >= 0;
}

/* The set with beats that follows the one in use; NULL after the last. */
static const char *next_annotator(IsoDocument *document)
{
    const GPtrArray *sets = iso_document_get_record(document)->annotation_sets;
    const char *present = iso_document_get_annotator(document);
    for (guint i = 0; i < sets->len; i++) {
        const IsoAnnotationSet *set = sets->pdata[i];
        for (guint n = 0; n < set->items->len && !present; n++)
            if (iso_code_to_beat_class(g_array_index(set->items, IsoAnnotation, n).code))
                return set->name;
        if (g_strcmp0(present, set->name) == 0)
            present = NULL;
    }
    return NULL;
}

static void use_file_beats(IsoWindow *window)
{
    IsoDocument *document = iso_window_get_document(window);
    iso_document_analyse(document, iso_chosen_detector(), next_annotator(document));
}

static gboolean has_file_beats(IsoWindow *window)
{
    IsoDocument *document = iso_window_get_document(window);
    return iso_document_get_annotator(document) || next_annotator(document);
}

static void toggle_fullscreen(IsoWindow *window)
{
    g_object_set(window, "fullscreened", !gtk_window_is_fullscreen(GTK_WINDOW(window)), NULL);
}

static void show_shortcuts(IsoWindow *window)
{
    GtkWindow *shortcuts = iso_shortcuts_window_new();
    gtk_window_set_transient_for(shortcuts, GTK_WINDOW(window));
    gtk_window_set_destroy_with_parent(shortcuts, TRUE);
    gtk_window_present(shortcuts);
}

static void show_about(IsoWindow *window)
{
    adw_show_about_window(
        GTK_WINDOW(window), "application-name", "Isoline", "application-icon", ISO_APP_ID,
        "version", ISO_VERSION, "license-type", GTK_LICENSE_MIT_X11, "developer-name",
        _("Isoline is not a certified medical device."), "comments",
        _("An ECG viewer and annotation workstation. Its analysis was developed on public "
          "recordings from PhysioNet (Goldberger et al. 2000)."),
        "translator-credits", _("translator-credits"), NULL);
}

static void quit(IsoWindow *window)
{
    GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
    for (GList *each = windows; each; each = each->next)
        gtk_window_close(each->data);
}

static void attach(IsoWindow *window)
{
    g_signal_connect_object(iso_settings(NULL), "changed::detector", G_CALLBACK(analyse), window,
                            G_CONNECT_SWAPPED);
}

static const IsoCommand COMMANDS[] = {
    {"quit", N_("Quit"), "<Control>q", ISO_MENU_FILE, 99, .activate = quit,
     .without_document = TRUE},
    {"undo", N_("Undo"), "<Control>z", ISO_MENU_EDIT, .activate = undo, .enabled = can_undo},
    {"redo", N_("Redo"), "<Control><Shift>z", ISO_MENU_EDIT, .activate = redo, .enabled = can_redo},
    {"side-panel", N_("Side Panel"), "F9", ISO_MENU_VIEW, 90},
    {"fullscreen", N_("Full Screen"), "F11", ISO_MENU_VIEW, 90, .activate = toggle_fullscreen,
     .without_document = TRUE},
    {"appearance", N_("As the Desktop"), "<Control><Alt>7", ISO_MENU_VIEW, 90, N_("Appearance"),
     .target = "system"},
    {"appearance", N_("Light"), "<Control><Alt>8", ISO_MENU_VIEW, 90, N_("Appearance"),
     .target = "light"},
    {"appearance", N_("Dark"), "<Control><Alt>9", ISO_MENU_VIEW, 90, N_("Appearance"),
     .target = "dark"},
    {"analyse", N_("Detect Beats Again"), "F5", ISO_MENU_ANALYSIS, -1, .activate = analyse},
    {"cancel-analysis", N_("Cancel Analysis"), "<Shift>F5", ISO_MENU_ANALYSIS, -1,
     .activate = cancel_analysis, .enabled = is_analysing},
    {"use-file-beats", N_("Switch Between the File's Beats and Ours"), "<Control>F5",
     ISO_MENU_ANALYSIS, -1, .activate = use_file_beats, .enabled = has_file_beats},
    {"detector", N_("All Leads"), "<Control><Alt>1", ISO_MENU_ANALYSIS, -1, N_("Detector"),
     .target = "multilead"},
    {"detector", N_("Pan-Tompkins"), "<Control><Alt>2", ISO_MENU_ANALYSIS, -1, N_("Detector"),
     .target = "pan-tompkins"},
    {"detector", N_("Moving Average"), "<Control><Alt>3", ISO_MENU_ANALYSIS, -1, N_("Detector"),
     .target = "moving-average"},
    {"shortcuts", N_("Keyboard Shortcuts"), "<Control>question", ISO_MENU_HELP,
     .activate = show_shortcuts, .without_document = TRUE},
    {"about", N_("About Isoline"), "F1", ISO_MENU_HELP, .activate = show_about,
     .without_document = TRUE},
    {NULL},
};

const IsoFeature iso_feature_shell = {.commands = COMMANDS, .attach = attach};
