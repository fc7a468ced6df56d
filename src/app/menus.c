#include "app/menus.h"

#include <glib/gi18n.h>

#include "app/commands.h"

static void append_item(GMenu *menu, const IsoCommand *command)
{
    g_autofree char *action = g_strconcat("win.", command->name, NULL);
    g_autoptr(GMenuItem) item = g_menu_item_new(_(command->label), NULL);
    g_menu_item_set_action_and_target_value(
        item, action, command->target ? g_variant_new_string(command->target) : NULL);

    g_autofree char *first = g_strndup(command->accel, strcspn(command->accel, " "));
    g_menu_item_set_attribute(item, "accel", "s", first);
    g_menu_append_item(menu, item);
}

static GMenu *build_menu(const GPtrArray *commands)
{
    GMenu *menu = g_menu_new();
    g_autoptr(GHashTable) submenus =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_object_unref);
    g_autoptr(GMenu) section = NULL;
    for (guint i = 0; i < commands->len; i++) {
        const IsoCommand *command = commands->pdata[i];
        if (i == 0 || command->section != ((IsoCommand *)commands->pdata[i - 1])->section) {
            g_clear_object(&section);
            section = g_menu_new();
            g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
        }
        GMenu *parent =
            command->submenu ? g_hash_table_lookup(submenus, command->submenu) : section;
        if (!parent) {
            parent = g_menu_new();
            g_hash_table_insert(submenus, (gpointer)command->submenu, parent);
            g_menu_append_submenu(section, _(command->submenu), G_MENU_MODEL(parent));
        }
        append_item(parent, command);
    }
    return menu;
}

GMenuModel *iso_main_menu_new(void)
{
    GMenu *main_menu = g_menu_new();
    for (IsoMenu which = 0; which < ISO_MENU_COUNT; which++) {
        g_autoptr(GPtrArray) commands = iso_commands_list(which);
        g_autoptr(GMenu) menu = build_menu(commands);
        if (commands->len > 0)
            g_menu_append_submenu(main_menu, iso_menu_title(which), G_MENU_MODEL(menu));
    }
    return G_MENU_MODEL(main_menu);
}

static GtkWidget *shortcut_row(const IsoCommand *command)
{
    g_autoptr(GString) title = g_string_new(NULL);
    if (command->submenu)
        g_string_printf(title, "%s: ", _(command->submenu));
    g_string_append(title, _(command->label));
    g_string_replace(title, "_", "", 0);
    g_string_replace(title, "…", "", 0);
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, NULL);
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), title->str);
    GtkWidget *keys = gtk_shortcut_label_new(command->accel);
    gtk_widget_set_valign(keys, GTK_ALIGN_CENTER);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), keys);
    return row;
}

/* Not a GtkShortcutsWindow, whose pages are too many and too wide for so many commands. */
GtkWindow *iso_shortcuts_window_new(void)
{
    AdwPreferencesPage *page = ADW_PREFERENCES_PAGE(adw_preferences_page_new());
    for (IsoMenu menu = 0; menu < ISO_MENU_COUNT; menu++) {
        AdwPreferencesGroup *group =
            g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", iso_menu_title(menu), NULL);
        g_autoptr(GPtrArray) commands = iso_commands_list(menu);
        for (guint i = 0; i < commands->len; i++)
            adw_preferences_group_add(group, shortcut_row(commands->pdata[i]));
        adw_preferences_page_add(page, group);
    }
    AdwPreferencesWindow *window =
        g_object_new(ADW_TYPE_PREFERENCES_WINDOW, "title", _("Keyboard Shortcuts"), NULL);
    adw_preferences_window_add(window, page);
    return GTK_WINDOW(window);
}
