#include "app/live/closing.h"

#include <glib/gi18n.h>

#include "app/files/session.h"
#include "app/live/live-view.h"

#define AGREED "live-may-stop"

static gboolean close_agreed(gpointer window)
{
    g_object_set_data(window, AGREED, window);
    gtk_window_close(window);
    g_object_set_data(window, AGREED, NULL);
    return G_SOURCE_REMOVE;
}

static void on_answer(IsoWindow *window, const char *response)
{
    /* Not at once: the dialog still points to the window while it handles the answer. */
    if (g_str_equal(response, "stop"))
        g_idle_add_full(G_PRIORITY_DEFAULT, close_agreed, g_object_ref(window), g_object_unref);
    else
        iso_session_stay(window);
}

static gboolean on_close_request(IsoWindow *window)
{
    if (!iso_live_view_of(window) || g_object_get_data(G_OBJECT(window), AGREED))
        return GDK_EVENT_PROPAGATE;

    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(
        GTK_WINDOW(window), _("Stop the Live Stream?"),
        _("Closing this window ends the recording and its alerts. What has been recorded stays "
          "among the recent files.")));
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "stop", _("_Stop and Close"),
                                     NULL);
    adw_message_dialog_set_response_appearance(dialog, "stop", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "close");
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_answer), window, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
    return GDK_EVENT_STOP;
}

static void on_window_gone(IsoWindow *window)
{
    iso_live_stop(window, ISO_LIVE_WINDOW_GONE);
}

void iso_live_guard_closing(IsoWindow *window)
{
    /* After the question about unsaved changes, so that nothing can follow this one's answer. */
    g_signal_connect_after(window, "close-request", G_CALLBACK(on_close_request), NULL);
    g_signal_connect(window, "unrealize", G_CALLBACK(on_window_gone), NULL);
}
