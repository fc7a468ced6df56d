#include "app/access.h"

#include "app/dialogs.h"

gboolean iso_access_focus_children(GtkWidget *widget, GtkDirectionType direction)
{
    gboolean forward =
        direction == GTK_DIR_TAB_FORWARD || direction == GTK_DIR_DOWN || direction == GTK_DIR_RIGHT;
    GtkWidget *child = gtk_widget_get_focus_child(widget);
    if (!child)
        child = forward ? gtk_widget_get_first_child(widget) : gtk_widget_get_last_child(widget);
    while (child && !(gtk_widget_get_mapped(child) && gtk_widget_child_focus(child, direction)))
        child = forward ? gtk_widget_get_next_sibling(child) : gtk_widget_get_prev_sibling(child);
    return child != NULL;
}

void iso_access_name_drop_down(GtkDropDown *drop_down)
{
    gtk_accessible_update_relation(
        GTK_ACCESSIBLE(gtk_widget_get_first_child(GTK_WIDGET(drop_down))),
        GTK_ACCESSIBLE_RELATION_LABELLED_BY, drop_down, NULL, -1);
}

static gboolean is_row(GtkWidget *widget)
{
    GtkAccessibleRole role = gtk_accessible_get_accessible_role(GTK_ACCESSIBLE(widget));
    return role == GTK_ACCESSIBLE_ROLE_ROW || role == GTK_ACCESSIBLE_ROLE_LIST_ITEM;
}

void iso_access_name_row(GtkWidget *content, const char *name)
{
    GtkWidget *row = content;
    while (row && !is_row(row))
        row = gtk_widget_get_parent(row);
    if (row)
        iso_set_accessible_name(row, name);
}

static gboolean on_list_key(GtkWidget *list, guint key, guint code, GdkModifierType modifiers)
{
    if ((key != GDK_KEY_Tab && key != GDK_KEY_ISO_Left_Tab) || modifiers & GDK_ALT_MASK)
        return GDK_EVENT_PROPAGATE;

    gtk_widget_set_can_focus(list, FALSE);
    g_signal_emit_by_name(gtk_widget_get_root(list), "move-focus",
                          modifiers & GDK_SHIFT_MASK ? GTK_DIR_TAB_BACKWARD : GTK_DIR_TAB_FORWARD);
    gtk_widget_set_can_focus(list, TRUE);
    return GDK_EVENT_STOP;
}

void iso_access_tab_over_list(GtkWidget *list)
{
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_list_key), list);
    gtk_widget_add_controller(list, keys);
}
