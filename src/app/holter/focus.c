#include "app/holter/focus.h"

static gboolean on_key(GtkWidget *list, guint key, guint code, GdkModifierType modifiers)
{
    if ((key != GDK_KEY_Tab && key != GDK_KEY_ISO_Left_Tab) || modifiers & GDK_ALT_MASK)
        return GDK_EVENT_PROPAGATE;

    gtk_widget_set_can_focus(list, FALSE);
    g_signal_emit_by_name(gtk_widget_get_root(list), "move-focus",
                          modifiers & GDK_SHIFT_MASK ? GTK_DIR_TAB_BACKWARD : GTK_DIR_TAB_FORWARD);
    gtk_widget_set_can_focus(list, TRUE);
    return GDK_EVENT_STOP;
}

void iso_focus_list_as_one(GtkWidget *list)
{
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), list);
    gtk_widget_add_controller(list, keys);
}
