#include "app/files/worklist.h"

#include <glib/gi18n.h>

#include "app/files/open.h"
#include "app/files/recent.h"
#include "app/files/worklist-item.h"
#include "app/task.h"

struct _IsoWorklist {
    GtkBox parent_instance;
    IsoWindow *window; /* owns this */
    char *folder;
    GListStore *items;
    GtkFilter *filter;
    GtkSingleSelection *selection;
    GStrv words;
    GAsyncQueue *arriving; /* NULL unless a scan runs */
    GCancellable *scanning;
    int waiting_step; /* taken when the scan ends */
    GHashTable
        *visited; /* path to item, as last saved, of recordings opened since the list showed */

    GtkLabel *folder_label;
    GtkSearchEntry *search;
    GtkLabel *count_label;
    GtkColumnView *table;
};

G_DEFINE_FINAL_TYPE(IsoWorklist, iso_worklist, GTK_TYPE_BOX)

typedef struct {
    char *folder;
    GAsyncQueue *arriving;
} Scan;

static void free_scan(gpointer data)
{
    Scan *scan = data;
    g_async_queue_unref(scan->arriving);
    g_free(scan->folder);
    g_free(scan);
}

static void on_entry_found(IsoCatalogueEntry *entry, gpointer queue)
{
    g_async_queue_push(queue, iso_worklist_item_new(entry));
    iso_catalogue_entry_free(entry);
}

static gboolean scan_folder(gpointer data, const IsoJob *job, GError **error)
{
    Scan *scan = data;
    return iso_catalogue_scan(scan->folder, on_entry_found, scan->arriving, job, error);
}

static guint count_shown(IsoWorklist *self)
{
    return g_list_model_get_n_items(G_LIST_MODEL(self->selection));
}

static void show_count(IsoWorklist *self)
{
    guint all = g_list_model_get_n_items(G_LIST_MODEL(self->items));
    g_autofree char *text =
        self->arriving ? g_strdup_printf(_("Reading the folder: %u so far"), all)
                       : g_strdup_printf(ngettext("%u of %u recording", "%u of %u recordings", all),
                                         count_shown(self), all);
    gtk_label_set_text(self->count_label, text);
}

static void take_arrivals(gpointer owner, double fraction)
{
    IsoWorklist *self = owner;
    g_autoptr(GPtrArray) batch = g_ptr_array_new_with_free_func(g_object_unref);
    for (gpointer item; (item = g_async_queue_try_pop(self->arriving));)
        g_ptr_array_add(batch, item);
    g_list_store_splice(self->items, g_list_model_get_n_items(G_LIST_MODEL(self->items)), 0,
                        batch->pdata, batch->len);
    show_count(self);
}

static const char *open_path(IsoWorklist *self)
{
    IsoDocument *document = iso_window_get_document(self->window);
    return document ? iso_document_get_record(document)->path : NULL;
}

static guint find_path(gpointer model, const char *path)
{
    for (guint i = 0; path && i < g_list_model_get_n_items(model); i++) {
        g_autoptr(IsoWorklistItem) item = g_list_model_get_item(model, i);
        if (g_str_equal(iso_worklist_item_get_path(item), path))
            return i;
    }
    return GTK_INVALID_LIST_POSITION;
}

static void select_row(IsoWorklist *self, guint position)
{
    if (position >= count_shown(self))
        return;
    gtk_single_selection_set_selected(self->selection, position);
    GtkWidget *rows = gtk_widget_get_last_child(GTK_WIDGET(self->table));
    gtk_widget_activate_action(rows, "list.scroll-to-item", "u", position);
}

static void on_scanned(gpointer owner, gpointer data, const GError *error)
{
    IsoWorklist *self = owner;
    take_arrivals(self, 1);
    g_clear_pointer(&self->arriving, g_async_queue_unref);
    show_count(self);
    int step = self->waiting_step;
    self->waiting_step = 0;
    if (error)
        iso_window_show_error(self->window, _("Cannot Read the Folder"), error);
    else if (step)
        iso_worklist_step(self, step);
    else if (gtk_single_selection_get_selected(self->selection) == 0)
        select_row(self, find_path(self->selection, open_path(self)));
}

static void start_scan(IsoWorklist *self, const char *folder)
{
    static const IsoTaskClass TASK = {scan_folder, on_scanned, free_scan, take_arrivals};
    char *absolute = g_canonicalize_filename(folder, NULL);
    g_free(self->folder);
    self->folder = absolute;
    self->waiting_step = 0;
    g_autofree char *name = g_filename_display_basename(absolute);
    g_autofree char *place = g_filename_display_name(absolute);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->folder_label), place);
    gtk_label_set_text(self->folder_label, name);
    gtk_editable_set_text(GTK_EDITABLE(self->search), "");
    g_list_store_remove_all(self->items);
    g_clear_pointer(&self->arriving, g_async_queue_unref);
    self->arriving = g_async_queue_new_full(g_object_unref);
    Scan *scan = g_new(Scan, 1);
    *scan = (Scan){g_strdup(absolute), g_async_queue_ref(self->arriving)};
    iso_task_run(self, &self->scanning, &TASK, scan);
    show_count(self);
}

/* The rows change only while the list shows, so that stepping keeps the order last seen. */
static void refresh_visited(IsoWorklist *self)
{
    GHashTableIter each;
    g_hash_table_iter_init(&each, self->visited);
    for (gpointer path, item; g_hash_table_iter_next(&each, &path, &item);) {
        guint position = find_path(self->items, path);
        if (position != GTK_INVALID_LIST_POSITION)
            g_list_store_splice(self->items, position, 1, &item, 1);
    }
    g_hash_table_remove_all(self->visited);
}

static void open_row(IsoWorklist *self, guint position)
{
    g_autoptr(IsoWorklistItem) item =
        g_list_model_get_item(G_LIST_MODEL(self->selection), position);
    if (!item)
        return;
    select_row(self, position);
    if (g_strcmp0(iso_worklist_item_get_path(item), open_path(self)) == 0)
        iso_window_set_cover(self->window, NULL);
    else
        iso_open_file(self->window, iso_worklist_item_get_path(item), NULL);
}

void iso_worklist_show_folder(IsoWorklist *self, const char *folder)
{
    start_scan(self, folder);
    iso_recent_add(self->folder);
    iso_window_set_cover(self->window, GTK_WIDGET(self));
}

/* A file opened from elsewhere brings its own folder. Returns whether there is one. */
static gboolean follow_open_file(IsoWorklist *self)
{
    g_autofree char *folder = open_path(self) ? g_path_get_dirname(open_path(self)) : NULL;
    if (folder && g_strcmp0(folder, self->folder) != 0 && !iso_window_get_cover(self->window))
        start_scan(self, folder);
    return self->folder != NULL;
}

void iso_worklist_toggle(IsoWorklist *self)
{
    if (iso_window_get_cover(self->window)) {
        iso_window_set_cover(self->window, NULL);
    } else if (follow_open_file(self)) {
        refresh_visited(self);
        iso_window_set_cover(self->window, GTK_WIDGET(self));
        select_row(self, find_path(self->selection, open_path(self)));
    } else {
        gtk_widget_activate_action(GTK_WIDGET(self->window), "win.open-folder", NULL);
    }
}

void iso_worklist_step(IsoWorklist *self, int step)
{
    if (!follow_open_file(self))
        return;
    guint position = find_path(self->selection, open_path(self));
    if (self->arriving &&
        (position == GTK_INVALID_LIST_POSITION || position + step >= count_shown(self))) {
        self->waiting_step = step;
        return;
    }
    position = position == GTK_INVALID_LIST_POSITION ? 0 : position + step;
    guint skipped = 0;
    for (; position < count_shown(self); position += step, skipped++) {
        g_autoptr(IsoWorklistItem) item =
            g_list_model_get_item(G_LIST_MODEL(self->selection), position);
        if (!iso_worklist_item_get_problem(item))
            break;
    }
    if (skipped > 0) {
        g_autofree char *text =
            g_strdup_printf(ngettext("Passed over %u file that does not open",
                                     "Passed over %u files that do not open", skipped),
                            skipped);
        iso_window_toast(self->window, text);
    }
    if (position < count_shown(self))
        open_row(self, position);
    else
        iso_window_toast(self->window, _("No further recording in the worklist"));
}

static void on_document_status(IsoWorklist *self, IsoDocument *document)
{
    const IsoRecord *record = iso_document_get_record(document);
    if (!record->path || iso_document_is_modified(document))
        return;
    g_autoptr(IsoCatalogueEntry) entry = iso_catalogue_entry_new(record);
    g_hash_table_replace(self->visited, g_strdup(record->path), iso_worklist_item_new(entry));
}

static void on_document_changed(IsoWorklist *self)
{
    IsoDocument *document = iso_window_get_document(self->window);
    if (document)
        g_signal_connect_object(document, "status-changed", G_CALLBACK(on_document_status), self,
                                G_CONNECT_SWAPPED);
}

static gboolean matches(gpointer item, gpointer self)
{
    return iso_worklist_item_matches(item, (const char *const *)ISO_WORKLIST(self)->words);
}

static void on_search_changed(IsoWorklist *self)
{
    g_autofree char *folded = iso_worklist_fold(gtk_editable_get_text(GTK_EDITABLE(self->search)));
    g_strfreev(self->words);
    self->words = g_strsplit(folded, " ", -1);
    gtk_filter_changed(self->filter, GTK_FILTER_CHANGE_DIFFERENT);
    select_row(self, 0);
    show_count(self);
}

static void on_search_activated(IsoWorklist *self)
{
    open_row(self, gtk_single_selection_get_selected(self->selection));
}

/* The search field keeps the focus, and the arrows move in the list. */
static gboolean on_search_key(IsoWorklist *self, guint key)
{
    const int page_rows = 15;
    int step = key == GDK_KEY_Down        ? 1
               : key == GDK_KEY_Up        ? -1
               : key == GDK_KEY_Page_Down ? page_rows
               : key == GDK_KEY_Page_Up   ? -page_rows
                                          : 0;
    gint64 wanted = (gint64)gtk_single_selection_get_selected(self->selection) + step;
    if (step && count_shown(self) > 0)
        select_row(self, CLAMP(wanted, 0, count_shown(self) - 1));
    return step != 0;
}

static int compare(gconstpointer a, gconstpointer b, gpointer column)
{
    int order = iso_worklist_item_compare((gpointer)a, (gpointer)b, GPOINTER_TO_INT(column));
    return gtk_ordering_from_cmpfunc(order);
}

static void setup_cell(GtkListItemFactory *factory, GtkListItem *cell)
{
    gtk_list_item_set_child(cell, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "ellipsize",
                                               PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL));
}

static void bind_cell(GtkListItemFactory *factory, GtkListItem *cell, gpointer column)
{
    IsoWorklistItem *item = gtk_list_item_get_item(cell);
    GtkWidget *label = gtk_list_item_get_child(cell);
    gtk_label_set_text(GTK_LABEL(label), iso_worklist_item_get_text(item, GPOINTER_TO_INT(column)));
    gtk_widget_set_tooltip_text(label, iso_worklist_item_get_problem(item));
}

static void add_columns(IsoWorklist *self)
{
    static const char *const TITLES[ISO_COLUMN_COUNT] = {
        N_("Patient"), N_("Patient ID"), N_("Recorded"), N_("Format"), N_("Status"), N_("File")};
    static const int WIDTHS_PX[ISO_COLUMN_COUNT] = {220, 140, 170, 100, 140, 220};
    for (IsoColumn which = 0; which < ISO_COLUMN_COUNT; which++) {
        GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
        g_signal_connect(factory, "setup", G_CALLBACK(setup_cell), NULL);
        g_signal_connect(factory, "bind", G_CALLBACK(bind_cell), GINT_TO_POINTER(which));
        g_autoptr(GtkColumnViewColumn) column =
            gtk_column_view_column_new(_(TITLES[which]), factory);
        g_autoptr(GtkSorter) sorter =
            GTK_SORTER(gtk_custom_sorter_new(compare, GINT_TO_POINTER(which), NULL));
        g_object_set(column, "sorter", sorter, "fixed-width", WIDTHS_PX[which], "expand", TRUE,
                     "resizable", TRUE, NULL);
        gtk_column_view_append_column(self->table, column);
    }
}

/* Column headings take no keys, so a list offers the same order. */
static void on_order_chosen(IsoWorklist *self, GParamSpec *property, GtkDropDown *order)
{
    guint chosen = order ? gtk_drop_down_get_selected(order) : 0;
    IsoColumn which = (chosen + ISO_COLUMN_FILE) % ISO_COLUMN_COUNT;
    g_autoptr(GtkColumnViewColumn) column =
        g_list_model_get_item(gtk_column_view_get_columns(self->table), which);
    gtk_column_view_sort_by_column(self->table, column, GTK_SORT_ASCENDING);
    select_row(self, 0);
}

static gboolean iso_worklist_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(ISO_WORKLIST(widget)->search));
}

static void iso_worklist_finalize(GObject *object)
{
    IsoWorklist *self = ISO_WORKLIST(object);
    iso_task_cancel(&self->scanning);
    g_clear_pointer(&self->arriving, g_async_queue_unref);
    g_hash_table_unref(self->visited);
    g_strfreev(self->words);
    g_free(self->folder);
    G_OBJECT_CLASS(iso_worklist_parent_class)->finalize(object);
}

static void iso_worklist_class_init(IsoWorklistClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = iso_worklist_finalize;
    widget->grab_focus = iso_worklist_grab_focus;
    gtk_widget_class_set_template_from_resource(widget, "/org/isoline/Isoline/files/worklist.ui");
    gtk_widget_class_bind_template_child(widget, IsoWorklist, folder_label);
    gtk_widget_class_bind_template_child(widget, IsoWorklist, search);
    gtk_widget_class_bind_template_child(widget, IsoWorklist, count_label);
    gtk_widget_class_bind_template_child(widget, IsoWorklist, table);
    gtk_widget_class_bind_template_callback(widget, on_search_changed);
    gtk_widget_class_bind_template_callback(widget, on_search_activated);
    gtk_widget_class_bind_template_callback(widget, on_search_key);
    gtk_widget_class_bind_template_callback(widget, on_order_chosen);
    gtk_widget_class_bind_template_callback(widget, open_row);
    gtk_widget_class_bind_template_callback(widget, iso_worklist_toggle);
}

static void iso_worklist_init(IsoWorklist *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->visited = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    add_columns(self);
    /* Each model takes the one before it, and the table holds the last. */
    self->items = g_list_store_new(ISO_TYPE_WORKLIST_ITEM);
    self->filter = GTK_FILTER(gtk_custom_filter_new(matches, self, NULL));
    GListModel *model =
        G_LIST_MODEL(gtk_filter_list_model_new(G_LIST_MODEL(self->items), self->filter));
    model = G_LIST_MODEL(
        gtk_sort_list_model_new(model, g_object_ref(gtk_column_view_get_sorter(self->table))));
    self->selection = gtk_single_selection_new(model);
    gtk_column_view_set_model(self->table, GTK_SELECTION_MODEL(self->selection));
    g_object_unref(self->selection);
    on_order_chosen(self, NULL, NULL);
}

IsoWorklist *iso_worklist_of(IsoWindow *window)
{
    IsoWorklist *self = g_object_get_data(G_OBJECT(window), "worklist");
    if (self)
        return self;
    self = g_object_ref_sink(g_object_new(ISO_TYPE_WORKLIST, NULL));
    self->window = window;
    g_object_set_data_full(G_OBJECT(window), "worklist", self, g_object_unref);
    g_signal_connect_object(window, "document-changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    on_document_changed(self);
    return self;
}
