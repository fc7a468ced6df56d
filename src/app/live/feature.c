/* The commands of the Live menu. */
#include "app/feature.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/live/closing.h"
#include "app/live/dialogs.h"
#include "app/live/live-view.h"
#include "app/task.h"
#include "live/contact.h"

static gboolean is_live(IsoWindow *window)
{
    return iso_live_view_of(window) != NULL;
}

static gboolean is_idle(IsoWindow *window)
{
    return !is_live(window);
}

typedef struct {
    char *path;
    IsoPlayback *playback;
} Starting;

static gboolean start_playback(gpointer data, const IsoJob *job, GError **error)
{
    Starting *starting = data;
    g_autoptr(IsoRecord) record = iso_study_open(starting->path, NULL, job, error);
    if (record && iso_job_step(job, 1, error))
        starting->playback = iso_playback_start(record, error);
    return starting->playback != NULL;
}

static void on_playback_started(gpointer window, gpointer data, const GError *error)
{
    Starting *starting = data;
    if (error) {
        iso_window_show_error(window, _("Cannot Open the File"), error);
    } else if (is_idle(window)) {
        IsoPlayback *playback = g_steal_pointer(&starting->playback);
        iso_live_start(window, iso_playback_get_address(playback), &(IsoReadOptions){0}, playback);
    }
}

static void free_starting(gpointer data)
{
    Starting *starting = data;
    g_clear_pointer(&starting->playback, iso_playback_free);
    g_free(starting->path);
    g_free(starting);
}

static void on_file_chosen(GtkWindow *window, const char *path, gpointer data)
{
    static const IsoTaskClass TASK = {start_playback, on_playback_started, free_starting};
    Starting *starting = g_new0(Starting, 1);
    starting->path = g_strdup(path);
    iso_task_run_with_dialog(window, _("Opening"), &TASK, starting);
}

static void replay(IsoWindow *window)
{
    iso_ask_path(GTK_WINDOW(window), GTK_FILE_CHOOSER_ACTION_OPEN, _("Replay a File"), NULL, NULL,
                 on_file_chosen, NULL, NULL);
}

static void watch(IsoWindow *window)
{
    iso_window_set_cover(window, GTK_WIDGET(iso_live_view_of(window)));
}

static void freeze(IsoWindow *window)
{
    iso_live_view_toggle_freeze(iso_live_view_of(window));
}

static void bookmark(IsoWindow *window)
{
    iso_live_view_bookmark(iso_live_view_of(window));
}

static void acknowledge(IsoWindow *window)
{
    iso_live_view_acknowledge(iso_live_view_of(window));
}

static void stop(IsoWindow *window)
{
    iso_live_stop(window, ISO_LIVE_STOPPED);
}

static void open_for_contact(IsoWindow *window, const char *uri, const char *lacking)
{
    g_autoptr(GError) error = NULL;
    if (!uri) {
        iso_window_toast(window, lacking);
        iso_ask_alert_settings(window);
    } else if (!g_app_info_launch_default_for_uri(uri, NULL, &error)) {
        iso_window_show_error(window, _("No Program Can Reach the Contact"), error);
    }
}

static void call_contact(IsoWindow *window)
{
    g_autofree char *contact = g_settings_get_string(iso_settings("live"), "contact");
    g_autofree char *uri = iso_contact_call_uri(contact);
    open_for_contact(window, uri, _("A call needs a telephone number"));
}

static void message_contact(IsoWindow *window)
{
    g_autofree char *contact = g_settings_get_string(iso_settings("live"), "contact");
    g_autofree char *body = g_strjoin(": ", _("ECG alert"),
                                      iso_live_view_get_alert_text(iso_live_view_of(window)), NULL);
    g_autofree char *uri = iso_contact_message_uri(contact, _("ECG alert"), body);
    open_for_contact(window, uri, _("A message needs a telephone number or a mail address"));
}

static const IsoCommand COMMANDS[] = {
    {"connect", N_("Connect…"), "<Control>l", ISO_MENU_LIVE, 0, NULL, iso_ask_connection, TRUE,
     is_idle},
    {"replay", N_("Replay a File…"), "<Control><Shift>r", ISO_MENU_LIVE, 0, NULL, replay, TRUE,
     is_idle},
    {"watch", N_("Watch"), "<Alt>5", ISO_MENU_LIVE, 1, NULL, watch, TRUE, is_live},
    {"freeze", N_("Pause or Resume the Trace"), "<Control>space", ISO_MENU_LIVE, 1, NULL, freeze,
     TRUE, is_live},
    {"bookmark-live", N_("Bookmark the Last Ten Seconds"), "F6", ISO_MENU_LIVE, 1, NULL, bookmark,
     TRUE, is_live},
    {"stop-live", N_("Stop and Review"), "<Control>period", ISO_MENU_LIVE, 1, NULL, stop, TRUE,
     is_live},
    {"acknowledge", N_("Acknowledge Alerts"), "F7", ISO_MENU_LIVE, 2, NULL, acknowledge, TRUE,
     is_live},
    {"call-contact", N_("Call the Contact"), "<Control>F6", ISO_MENU_LIVE, 2, NULL, call_contact,
     TRUE, is_live},
    {"message-contact", N_("Write to the Contact"), "<Control>F7", ISO_MENU_LIVE, 2, NULL,
     message_contact, TRUE, is_live},
    {"alert-settings", N_("Alerts and Contact…"), "<Control><Shift>l", ISO_MENU_LIVE, 2, NULL,
     iso_ask_alert_settings, TRUE},
    {NULL},
};

const IsoFeature iso_feature_live = {.commands = COMMANDS, .attach = iso_live_guard_closing};
