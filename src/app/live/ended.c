#include "app/live/ended.h"

#include <glib/gi18n.h>

#include "app/files/open.h"

#define NAME "open-ended-stream"

static void on_open(GObject *action, GVariant *parameter, IsoWindow *window)
{
    iso_open_file(window, g_object_get_data(action, "path"), NULL);
}

static void withdraw(IsoWindow *window)
{
    iso_window_set_standing_banner(window, NAME, NULL, NULL, NULL);
    g_action_map_remove_action(G_ACTION_MAP(window), NAME);
}

void iso_live_offer_recording(IsoWindow *window, const char *path, const char *alerts)
{
    g_autoptr(GSimpleAction) action = g_simple_action_new(NAME, NULL);
    g_object_set_data_full(G_OBJECT(action), "path", g_strdup(path), g_free);
    g_signal_connect(action, "activate", G_CALLBACK(on_open), window);
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
    g_signal_handlers_disconnect_by_func(window, withdraw, NULL);
    g_signal_connect(window, "document-changed", G_CALLBACK(withdraw), NULL);

    g_autofree char *text =
        g_strjoin("  ·  ", _("The live stream has ended."), *alerts ? alerts : NULL, NULL);
    iso_window_set_standing_banner(window, NAME, text, _("Open Its Recording"), "win." NAME);
}
