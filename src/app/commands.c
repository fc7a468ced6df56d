#include "app/commands.h"

#include <glib/gi18n.h>

#include "app/refused-text.h"

/* Pages come first in the View menu, whatever sections the features use. */
#define VIEWS_SECTION (-2)
#define PANELS_SECTION (-1)

const char *iso_menu_title(IsoMenu menu)
{
    static const char *const TITLES[ISO_MENU_COUNT] = {
        N_("File"),     N_("Edit"),     N_("View"), N_("Paper"), N_("Go"),
        N_("Annotate"), N_("Analysis"), N_("Live"), N_("Help"),
    };
    return _(TITLES[menu]);
}

static void add_page_commands(GArray *commands, const IsoPage *page, int section)
{
    for (; page && page->name; page++) {
        g_autofree char *name = g_strconcat("page-", page->name, NULL);
        IsoCommand command = {g_intern_string(name), page->title, page->accel, ISO_MENU_VIEW,
                              section};
        g_array_append_val(commands, command);
    }
}

static int compare_accels(gconstpointer a, gconstpointer b)
{
    return g_strcmp0(((const IsoCommand *)a)->accel, ((const IsoCommand *)b)->accel);
}

/* Their actions belong to the page stacks. */
static const GArray *page_commands(void)
{
    static GArray *commands;
    if (commands)
        return commands;
    commands = g_array_new(FALSE, FALSE, sizeof(IsoCommand));
    for (const IsoFeature *const *feature = iso_features_list(); *feature; feature++) {
        add_page_commands(commands, (*feature)->views, VIEWS_SECTION);
        add_page_commands(commands, (*feature)->panels, PANELS_SECTION);
    }
    g_array_sort(commands, compare_accels);
    return commands;
}

static int compare_sections(gconstpointer a, gconstpointer b)
{
    return (*(const IsoCommand *const *)a)->section - (*(const IsoCommand *const *)b)->section;
}

GPtrArray *iso_commands_list(IsoMenu menu)
{
    GPtrArray *list = g_ptr_array_new();
    const GArray *pages = page_commands();
    for (guint i = 0; i < pages->len && menu == ISO_MENU_VIEW; i++)
        g_ptr_array_add(list, &g_array_index(pages, IsoCommand, i));
    for (const IsoFeature *const *feature = iso_features_list(); *feature; feature++)
        for (const IsoCommand *each = (*feature)->commands; each && each->name; each++)
            if (each->menu == menu)
                g_ptr_array_add(list, (gpointer)each);
    g_ptr_array_sort(list, compare_sections);
    return list;
}

const IsoCommand *iso_commands_find(const char *name)
{
    for (const IsoFeature *const *feature = iso_features_list(); *feature; feature++)
        for (const IsoCommand *each = (*feature)->commands; each && each->name; each++)
            if (g_str_equal(each->name, name))
                return each;
    return NULL;
}

static void activate_again(GAction *action)
{
    g_action_activate(action, NULL);
}

static void on_activate(GAction *action, GVariant *parameter, IsoWindow *window)
{
    const IsoCommand *command = g_object_get_data(G_OBJECT(action), "command");
    IsoDocument *document = iso_window_get_document(window);
    if (document)
        iso_document_flush(document);
    if (!document || !command->issues_patient_data || !iso_refused_text_exists(document)) {
        command->activate(window);
        return;
    }
    g_signal_connect_object(iso_refused_text_ask(window), "response::discard",
                            G_CALLBACK(activate_again), action, G_CONNECT_SWAPPED);
}

static void add_action(IsoWindow *window, const IsoFeature *feature, const IsoCommand *command)
{
    g_autoptr(GAction) action = NULL;
    if (command->activate) {
        action = G_ACTION(g_simple_action_new(command->name, NULL));
        g_object_set_data(G_OBJECT(action), "command", (gpointer)command);
        g_signal_connect(action, "activate", G_CALLBACK(on_activate), window);
    } else {
        action = g_settings_create_action(iso_settings(feature->settings), command->name);
    }
    g_action_map_add_action(G_ACTION_MAP(window), action);
}

/* Features choose their keys apart from each other, so the window checks that none is taken. */
static void claim_keys(GHashTable *taken, GtkShortcutTrigger *trigger, const IsoCommand *command)
{
    if (!g_hash_table_add(taken, gtk_shortcut_trigger_to_string(trigger)))
        g_warning("The shortcut of the command %s is taken", command->name);
}

static void add_shortcuts(GtkShortcutController *controller, GHashTable *taken,
                          const IsoCommand *command)
{
    g_return_if_fail(command->accel != NULL);
    g_autofree char *action = g_strconcat("win.", command->name, NULL);
    g_auto(GStrv) accels = g_strsplit(command->accel, " ", -1);
    for (char **accel = accels; *accel; accel++) {
        GtkShortcutTrigger *trigger = gtk_shortcut_trigger_parse_string(*accel);
        g_return_if_fail(trigger != NULL);
        claim_keys(taken, trigger, command);
        GtkShortcut *shortcut = gtk_shortcut_new(trigger, gtk_named_action_new(action));
        if (command->target)
            gtk_shortcut_set_arguments(shortcut, g_variant_new_string(command->target));
        gtk_shortcut_controller_add_shortcut(controller, shortcut);
    }
}

void iso_commands_capture_keys(GtkWidget *widget, const char *const *names, GtkShortcutFunc run)
{
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    for (; *names; names++) {
        const IsoCommand *command = iso_commands_find(*names);
        g_auto(GStrv) accels = g_strsplit(command->accel, " ", -1);
        for (char **accel = accels; *accel; accel++)
            gtk_shortcut_controller_add_shortcut(
                GTK_SHORTCUT_CONTROLLER(keys),
                gtk_shortcut_new(gtk_shortcut_trigger_parse_string(*accel),
                                 gtk_callback_action_new(run, (gpointer)command->name, NULL)));
    }
    gtk_widget_add_controller(widget, keys);
}

/* What is typed may enable the command, as it does Confirm. */
static gboolean run_captured(GtkWidget *window, GVariant *arguments, gpointer name)
{
    if (iso_window_get_document(ISO_WINDOW(window)))
        iso_document_flush(iso_window_get_document(ISO_WINDOW(window)));
    g_action_group_activate_action(G_ACTION_GROUP(window), name, NULL);
    return GDK_EVENT_STOP;
}

void iso_commands_install(IsoWindow *window)
{
    for (const IsoFeature *const *feature = iso_features_list(); *feature; feature++)
        for (const IsoCommand *each = (*feature)->commands; each && each->name; each++)
            add_action(window, *feature, each);

    /* Application accelerators would take keys before a text field sees them. */
    GtkEventController *controller = gtk_shortcut_controller_new();
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (IsoMenu menu = 0; menu < ISO_MENU_COUNT; menu++) {
        g_autoptr(GPtrArray) commands = iso_commands_list(menu);
        for (guint i = 0; i < commands->len; i++)
            add_shortcuts(GTK_SHORTCUT_CONTROLLER(controller), taken, commands->pdata[i]);
    }
    gtk_widget_add_controller(GTK_WIDGET(window), controller);

    /* GTK's text widgets have uses of their own for these keys, such as choosing an emoji. */
    static const char *const CAPTURED[] = {
        "confirm",   "add-statement", "anonymise",       "acknowledge",
        "stop-live", "next-record",   "previous-record", NULL};
    iso_commands_capture_keys(GTK_WIDGET(window), CAPTURED, run_captured);
}

void iso_commands_update(IsoWindow *window)
{
    gboolean has_document = iso_window_get_document(window) && !iso_window_get_cover(window);
    for (const IsoFeature *const *feature = iso_features_list(); *feature; feature++) {
        for (const IsoCommand *each = (*feature)->commands; each && each->name; each++) {
            GAction *action = g_action_map_lookup_action(G_ACTION_MAP(window), each->name);
            if (action && each->activate)
                g_simple_action_set_enabled(G_SIMPLE_ACTION(action),
                                            (has_document || each->without_document) &&
                                                (!each->enabled || each->enabled(window)));
        }
    }
}
