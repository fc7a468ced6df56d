#include "app/page-stack.h"

#include <glib/gi18n.h>

typedef struct {
    const IsoPage *page;
    GtkWidget *button;
    GSimpleAction *action;
} Entry;

struct IsoPageStack {
    GArray *entries;
    GtkStack *stack;
    IsoDocument *document; /* the window holds it */
    const char *shown;
};

static void on_show(GAction *action, GVariant *parameter, IsoWindow *window)
{
    iso_window_show_page(window, g_action_get_name(action) + strlen("page-"));
}

static int compare_order(gconstpointer a, gconstpointer b)
{
    return ((const Entry *)a)->page->order - ((const Entry *)b)->page->order;
}

IsoPageStack *iso_page_stack_new(IsoWindow *window, gboolean panels, GtkBox *switcher,
                                 GtkStack *stack)
{
    IsoPageStack *self = g_new0(IsoPageStack, 1);
    self->stack = stack;
    self->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    for (const IsoFeature *const *feature = iso_features_list(); *feature; feature++) {
        const IsoPage *page = panels ? (*feature)->panels : (*feature)->views;
        for (; page && page->name; page++)
            g_array_append_vals(self->entries, &(Entry){.page = page}, 1);
    }
    g_array_sort(self->entries, compare_order);

    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = &g_array_index(self->entries, Entry, i);
        g_autofree char *action = g_strconcat("win.page-", entry->page->name, NULL);
        /* The state presses the button of the page in front. */
        entry->action = g_simple_action_new_stateful(action + strlen("win."), NULL,
                                                     g_variant_new_boolean(FALSE));
        g_signal_connect(entry->action, "activate", G_CALLBACK(on_show), window);
        g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(entry->action));
        entry->button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _(entry->page->title),
                                     "action-name", action, "has-frame", FALSE, "hexpand", panels,
                                     "focus-on-click", FALSE, NULL);
        gtk_box_append(switcher, entry->button);
    }
    return self;
}

void iso_page_stack_free(IsoPageStack *self)
{
    for (guint i = 0; i < self->entries->len; i++)
        g_object_unref(g_array_index(self->entries, Entry, i).action);
    g_array_unref(self->entries);
    g_free(self);
}

static gboolean applies(const IsoPageStack *self, const IsoPage *page)
{
    return self->document && (!page->applies || page->applies(self->document));
}

static const IsoPage *find_page(const IsoPageStack *self, const char *name)
{
    for (guint i = 0; i < self->entries->len; i++) {
        const IsoPage *page = g_array_index(self->entries, Entry, i).page;
        if (g_strcmp0(page->name, name) == 0)
            return applies(self, page) ? page : NULL;
    }
    return NULL;
}

void iso_page_stack_set_document(IsoPageStack *self, IsoDocument *document)
{
    self->shown = NULL;
    self->document = NULL;
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self->stack)));)
        gtk_stack_remove(self->stack, child);
    self->document = document;
}

void iso_page_stack_update(IsoPageStack *self, const char *preferred)
{
    const char *first = NULL;
    for (guint i = 0; i < self->entries->len; i++) {
        const Entry *entry = &g_array_index(self->entries, Entry, i);
        gboolean offered = applies(self, entry->page);
        gtk_widget_set_visible(entry->button, offered);
        g_simple_action_set_enabled(entry->action, offered);
        if (offered && !first)
            first = entry->page->name;
    }
    if (!find_page(self, self->shown) && !iso_page_stack_show(self, preferred))
        iso_page_stack_show(self, first);
}

GtkWidget *iso_page_stack_get(IsoPageStack *self, const char *name)
{
    const IsoPage *page = find_page(self, name);
    if (!page)
        return NULL;
    if (!gtk_stack_get_child_by_name(self->stack, name))
        gtk_stack_add_titled(self->stack, page->create(self->document), name, _(page->title));
    return gtk_stack_get_child_by_name(self->stack, name);
}

GtkWidget *iso_page_stack_show(IsoPageStack *self, const char *name)
{
    GtkWidget *widget = iso_page_stack_get(self, name);
    if (!widget)
        return NULL;
    self->shown = find_page(self, name)->name;
    gtk_stack_set_visible_child(self->stack, widget);
    for (guint i = 0; i < self->entries->len; i++) {
        const Entry *entry = &g_array_index(self->entries, Entry, i);
        g_simple_action_set_state(entry->action,
                                  g_variant_new_boolean(entry->page->name == self->shown));
    }
    return widget;
}

const char *iso_page_stack_get_shown(const IsoPageStack *self)
{
    return self->shown;
}
