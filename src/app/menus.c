#include "app/menus.h"

#include <glib/gi18n.h>

#include "app/commands.h"

/* A column of the shortcuts window that still fits a screen 720 pixels high. */
#define SHORTCUTS_PER_GROUP 12

static void append_item(GMenu *menu, const IsoCommand *command)
{
    g_autofree char *action = g_strconcat("win.", command->name, NULL);
    g_autoptr(GMenuItem) item = g_menu_item_new(_(command->label), NULL);
    g_menu_item_set_action_and_target_value(
        item, action, command->target ? g_variant_new_string(command->target) : NULL);
    if (command->accel) {
        g_autofree char *first = g_strndup(command->accel, strcspn(command->accel, " "));
        g_menu_item_set_attribute(item, "accel", "s", first);
    }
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

static void append_markup(GString *xml, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void append_markup(GString *xml, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append(xml, text);
}

static void append_shortcut(GString *xml, const IsoCommand *command)
{
    g_autoptr(GString) title = g_string_new(NULL);
    if (command->submenu)
        g_string_printf(title, "%s: ", _(command->submenu));
    g_string_append(title, _(command->label));
    g_string_replace(title, "_", "", 0);
    g_string_replace(title, "…", "", 0);
    g_autofree char *first =
        command->accel ? g_strndup(command->accel, strcspn(command->accel, " ")) : g_strdup("");
    append_markup(xml,
                  "<child><object class='GtkShortcutsShortcut'><property name='title'>%s</property>"
                  "<property name='accelerator'>%s</property></object></child>",
                  title->str, first);
}

/* Before GTK 4.14 only GtkBuilder can fill a shortcuts window. */
GtkWindow *iso_shortcuts_window_new(void)
{
    g_autoptr(GString) xml = g_string_new(NULL);
    g_string_printf(xml,
                    "<interface><object class='GtkShortcutsWindow' id='window'>"
                    "<property name='modal'>1</property><child><object class='GtkShortcutsSection'>"
                    "<property name='max-height'>%d</property>",
                    SHORTCUTS_PER_GROUP + 1);
    for (IsoMenu menu = 0; menu < ISO_MENU_COUNT; menu++) {
        g_autoptr(GPtrArray) commands = iso_commands_list(menu);
        for (guint first = 0; first < commands->len; first += SHORTCUTS_PER_GROUP) {
            append_markup(xml,
                          "<child><object class='GtkShortcutsGroup'>"
                          "<property name='title'>%s</property>",
                          iso_menu_title(menu));
            for (guint i = first; i < MIN(commands->len, first + SHORTCUTS_PER_GROUP); i++)
                append_shortcut(xml, commands->pdata[i]);
            g_string_append(xml, "</object></child>");
        }
    }
    g_string_append(xml, "</object></child></object></interface>");
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(xml->str, -1);
    return GTK_WINDOW(gtk_builder_get_object(builder, "window"));
}
