#include "app/files/worklist.h"

#include <glib/gi18n.h>

#include "app/access.h"
#include "app/files/open.h"
#include "app/files/recent.h"
#include "app/files/worklist-model.h"

struct _IsoWorklist {
    GtkBox parent_instance;
    IsoWindow *window; /* owns this */
    IsoWorklistModel *model;
    GtkSingleSelection *selection;
    int waiting_step; /* taken when the scan ends, unless the reader has gone on meanwhile */

    GtkLabel *folder_label;
    GtkSearchEntry *search;
    GtkLabel *count_label;
    GtkDropDown *order;
    GtkColumnView *table;
};

G_DEFINE_FINAL_TYPE(IsoWorklist, iso_worklist, GTK_TYPE_BOX)

static guint count_shown(IsoWorklist *self)
{
    return g_list_model_get_n_items(G_LIST_MODEL(self->selection));
}

static void show_count(IsoWorklist *self)
{
    guint all = iso_worklist_model_count_all(self->model);
    g_autofree char *text =
        iso_worklist_model_is_scanning(self->model)
            ? g_strdup_printf(_("Reading the folder: %u so far"), all)
            : g_strdup_printf(ngettext("%u of %u recording", "%u of %u recordings", all),
                              count_shown(self), all);
    gtk_label_set_text(self->count_label, text);
    if (self->waiting_step)
        iso_window_set_banner(self->window, "stepping", text, NULL, NULL);
}

static void stop_waiting(IsoWorklist *self)
{
    self->waiting_step = 0;
    iso_window_set_banner(self->window, "stepping", NULL, NULL, NULL);
}

static const char *open_path(IsoWorklist *self)
{
    IsoDocument *document = iso_window_get_document(self->window);
    return document ? iso_document_get_record(document)->path : NULL;
}

static guint find_open_row(IsoWorklist *self)
{
    return iso_worklist_model_find(self->model, open_path(self));
}

static void select_row(IsoWorklist *self, guint position)
{
    if (position >= count_shown(self))
        return;
    gtk_single_selection_set_selected(self->selection, position);
    GtkWidget *rows = gtk_widget_get_last_child(GTK_WIDGET(self->table));
    gtk_widget_activate_action(rows, "list.scroll-to-item", "u", position);
}

static void on_scanned(IsoWorklist *self, const GError *error)
{
    int step = iso_window_get_cover(self->window) ? 0 : self->waiting_step;
    stop_waiting(self);
    if (error)
        iso_window_show_error(self->window, _("Cannot Read the Folder"), error);
    else if (step)
        iso_worklist_step(self, step);
    else if (gtk_single_selection_get_selected(self->selection) == 0)
        select_row(self, find_open_row(self));
}

static void start_scan(IsoWorklist *self, const char *folder)
{
    stop_waiting(self);
    iso_worklist_model_scan(self->model, folder);
    const char *absolute = iso_worklist_model_get_folder(self->model);
    g_autofree char *name = g_filename_display_basename(absolute);
    g_autofree char *place = g_filename_display_name(absolute);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->folder_label), place);
    gtk_label_set_text(self->folder_label, name);
    gtk_editable_set_text(GTK_EDITABLE(self->search), "");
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
    iso_recent_add(iso_worklist_model_get_folder(self->model));
    iso_window_set_cover(self->window, GTK_WIDGET(self));
}

/* A file opened from elsewhere brings its own folder. Returns whether there is one. */
static gboolean follow_open_file(IsoWorklist *self)
{
    g_autofree char *folder = open_path(self) ? g_path_get_dirname(open_path(self)) : NULL;
    if (folder && g_strcmp0(folder, iso_worklist_model_get_folder(self->model)) != 0)
        start_scan(self, folder);
    return iso_worklist_model_get_folder(self->model) != NULL;
}

void iso_worklist_toggle(IsoWorklist *self)
{
    if (iso_window_get_cover(self->window) == GTK_WIDGET(self)) {
        iso_window_set_cover(self->window, NULL);
    } else if (follow_open_file(self)) {
        iso_worklist_model_refresh(self->model);
        iso_window_set_cover(self->window, GTK_WIDGET(self));
        select_row(self, find_open_row(self));
    } else {
        gtk_widget_activate_action(GTK_WIDGET(self->window), "win.open-folder", NULL);
    }
}

static void tell_of_skipped(IsoWorklist *self, guint skipped)
{
    g_autofree char *text =
        g_strdup_printf(ngettext("Passed over %u file that does not open",
                                 "Passed over %u files that do not open", skipped),
                        skipped);
    iso_window_toast(self->window, text);
}

void iso_worklist_step(IsoWorklist *self, int step)
{
    if (!follow_open_file(self))
        return;
    guint present = find_open_row(self);
    gboolean listed = present != GTK_INVALID_LIST_POSITION;
    guint skipped;
    guint next =
        iso_worklist_model_find_openable(self->model, listed ? present + step : 0, step, &skipped);
    if (iso_worklist_model_is_scanning(self->model) &&
        (!listed || next == GTK_INVALID_LIST_POSITION)) {
        self->waiting_step = step;
        return;
    }
    if (skipped > 0)
        tell_of_skipped(self, skipped);
    if (next != GTK_INVALID_LIST_POSITION)
        open_row(self, next);
    else
        iso_window_toast(self->window, _("No further recording in the worklist"));
}

void iso_worklist_note_refusal(IsoWindow *window, const char *path)
{
    IsoWorklist *self = g_object_get_data(G_OBJECT(window), "worklist");
    if (self)
        iso_worklist_model_note_refusal(self->model, path);
}

static void on_document_status(IsoWorklist *self, IsoDocument *document)
{
    const IsoRecord *record = iso_document_get_record(document);
    if (record->path && !iso_document_is_modified(document))
        iso_worklist_model_note_record(self->model, record);
}

static void on_document_changed(IsoWorklist *self)
{
    stop_waiting(self);
    IsoDocument *document = iso_window_get_document(self->window);
    if (!document)
        return;
    g_signal_connect_object(document, "status-changed", G_CALLBACK(on_document_status), self,
                            G_CONNECT_SWAPPED);
    /* The patient must not change under a reader who has given another command or made an edit. */
    g_signal_connect_object(document, "flush", G_CALLBACK(stop_waiting), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "edited", G_CALLBACK(stop_waiting), self, G_CONNECT_SWAPPED);
}

static void on_search_changed(IsoWorklist *self)
{
    iso_worklist_model_search(self->model, gtk_editable_get_text(GTK_EDITABLE(self->search)));
    select_row(self, 0);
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

/* Long IDs and file names often differ only at their ends. */
static void setup_cell(GtkListItemFactory *factory, GtkListItem *cell)
{
    gtk_list_item_set_child(cell, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "ellipsize",
                                               PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1, NULL));
}

static void bind_cell(GtkListItemFactory *factory, GtkListItem *cell, gpointer column)
{
    IsoWorklistItem *item = gtk_list_item_get_item(cell);
    GtkWidget *label = gtk_list_item_get_child(cell);
    const char *text = iso_worklist_item_get_text(item, GPOINTER_TO_INT(column));
    const char *problem = iso_worklist_item_get_problem(item);
    gtk_label_set_text(GTK_LABEL(label), text);
    gtk_widget_set_tooltip_text(label, problem ? problem : text);
    if (GPOINTER_TO_INT(column) == ISO_COLUMN_PATIENT) {
        g_autofree char *name =
            g_strjoin(", ", text, iso_worklist_item_get_text(item, ISO_COLUMN_TIME),
                      iso_worklist_item_get_text(item, ISO_COLUMN_FILE),
                      iso_worklist_item_get_text(item, ISO_COLUMN_STATUS), NULL);
        iso_access_name_row(label, name);
    }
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

/* Column headings take no keys, so a list offers the same orders, beginning with the last. */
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
    g_object_unref(ISO_WORKLIST(object)->model);
    G_OBJECT_CLASS(iso_worklist_parent_class)->finalize(object);
}

static void iso_worklist_class_init(IsoWorklistClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = iso_worklist_finalize;
    widget->grab_focus = iso_worklist_grab_focus;
    widget->focus = iso_access_focus_children;
    gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "win.worklist", NULL);
    gtk_widget_class_set_template_from_resource(widget, "/org/isoline/Isoline/files/worklist.ui");
    gtk_widget_class_bind_template_child(widget, IsoWorklist, folder_label);
    gtk_widget_class_bind_template_child(widget, IsoWorklist, search);
    gtk_widget_class_bind_template_child(widget, IsoWorklist, count_label);
    gtk_widget_class_bind_template_child(widget, IsoWorklist, table);
    gtk_widget_class_bind_template_child(widget, IsoWorklist, order);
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
    iso_access_name_drop_down(self->order);
    iso_access_tab_over_list(GTK_WIDGET(self->table));
    add_columns(self);
    self->model = iso_worklist_model_new(gtk_column_view_get_sorter(self->table));
    g_signal_connect_object(self->model, "counts-changed", G_CALLBACK(show_count), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->model, "scanned", G_CALLBACK(on_scanned), self,
                            G_CONNECT_SWAPPED);
    self->selection =
        gtk_single_selection_new(g_object_ref(iso_worklist_model_get_rows(self->model)));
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
