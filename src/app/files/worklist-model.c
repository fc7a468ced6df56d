#include "app/files/worklist-model.h"

#include "app/task.h"

struct _IsoWorklistModel {
    GObject parent_instance;
    char *folder;
    GListStore *items;
    GtkCustomFilter *filter;
    GListModel *rows;
    GAsyncQueue *arriving; /* NULL unless a scan runs */
    GCancellable *scanning;
    GHashTable *newer;   /* path to the item that replaces its row at the next refresh */
    GHashTable *refused; /* paths */
};

G_DEFINE_FINAL_TYPE(IsoWorklistModel, iso_worklist_model, G_TYPE_OBJECT)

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

static void take_arrivals(gpointer owner, double fraction)
{
    IsoWorklistModel *self = owner;
    g_autoptr(GPtrArray) batch = g_ptr_array_new_with_free_func(g_object_unref);
    for (gpointer item; (item = g_async_queue_try_pop(self->arriving));)
        g_ptr_array_add(batch, item);
    g_list_store_splice(self->items, iso_worklist_model_count_all(self), 0, batch->pdata,
                        batch->len);
    g_signal_emit_by_name(self, "counts-changed");
}

static void on_scanned(gpointer owner, gpointer data, const GError *error)
{
    IsoWorklistModel *self = owner;
    take_arrivals(self, 1);
    g_clear_pointer(&self->arriving, g_async_queue_unref);
    g_signal_emit_by_name(self, "counts-changed");
    g_signal_emit_by_name(self, "scanned", error);
}

void iso_worklist_model_scan(IsoWorklistModel *self, const char *folder)
{
    static const IsoTaskClass TASK = {scan_folder, on_scanned, free_scan, take_arrivals};
    char *absolute = g_canonicalize_filename(folder, NULL);
    g_free(self->folder);
    self->folder = absolute;
    g_list_store_remove_all(self->items);
    g_hash_table_remove_all(self->newer);
    g_hash_table_remove_all(self->refused);
    g_clear_pointer(&self->arriving, g_async_queue_unref);
    self->arriving = g_async_queue_new_full(g_object_unref);
    Scan *scan = g_new(Scan, 1);
    *scan = (Scan){g_strdup(absolute), g_async_queue_ref(self->arriving)};
    iso_task_run(self, &self->scanning, &TASK, scan);
    g_signal_emit_by_name(self, "counts-changed");
}

gboolean iso_worklist_model_is_scanning(IsoWorklistModel *self)
{
    return self->arriving != NULL;
}

const char *iso_worklist_model_get_folder(IsoWorklistModel *self)
{
    return self->folder;
}

static gboolean matches(gpointer item, gpointer words)
{
    return iso_worklist_item_matches(item, words);
}

void iso_worklist_model_search(IsoWorklistModel *self, const char *text)
{
    g_autofree char *folded = iso_worklist_fold(text);
    gtk_custom_filter_set_filter_func(self->filter, matches, g_strsplit(folded, " ", -1),
                                      (GDestroyNotify)g_strfreev);
    g_signal_emit_by_name(self, "counts-changed");
}

GListModel *iso_worklist_model_get_rows(IsoWorklistModel *self)
{
    return self->rows;
}

guint iso_worklist_model_count_all(IsoWorklistModel *self)
{
    return g_list_model_get_n_items(G_LIST_MODEL(self->items));
}

static guint find_path(GListModel *list, const char *path)
{
    for (guint i = 0; path && i < g_list_model_get_n_items(list); i++) {
        g_autoptr(IsoWorklistItem) item = g_list_model_get_item(list, i);
        if (g_str_equal(iso_worklist_item_get_path(item), path))
            return i;
    }
    return GTK_INVALID_LIST_POSITION;
}

guint iso_worklist_model_find(IsoWorklistModel *self, const char *path)
{
    return find_path(self->rows, path);
}

guint iso_worklist_model_find_openable(IsoWorklistModel *self, guint position, int step,
                                       guint *skipped)
{
    /* Before the first row the position wraps to one past the last. */
    for (*skipped = 0; position < g_list_model_get_n_items(self->rows); position += step) {
        g_autoptr(IsoWorklistItem) item = g_list_model_get_item(self->rows, position);
        if (!iso_worklist_item_get_problem(item) &&
            !g_hash_table_contains(self->refused, iso_worklist_item_get_path(item)))
            return position;
        ++*skipped;
    }
    return GTK_INVALID_LIST_POSITION;
}

void iso_worklist_model_note_refusal(IsoWorklistModel *self, const char *path)
{
    g_hash_table_add(self->refused, g_strdup(path));
}

void iso_worklist_model_note_record(IsoWorklistModel *self, const IsoRecord *record)
{
    g_autoptr(IsoCatalogueEntry) entry = iso_catalogue_entry_new(record);
    g_hash_table_replace(self->newer, g_strdup(record->path), iso_worklist_item_new(entry));
    g_hash_table_remove(self->refused, record->path);
}

void iso_worklist_model_refresh(IsoWorklistModel *self)
{
    GHashTableIter each;
    g_hash_table_iter_init(&each, self->newer);
    for (gpointer path, item; g_hash_table_iter_next(&each, &path, &item);) {
        guint position = find_path(G_LIST_MODEL(self->items), path);
        if (position != GTK_INVALID_LIST_POSITION)
            g_list_store_splice(self->items, position, 1, &item, 1);
    }
    g_hash_table_remove_all(self->newer);
}

static void iso_worklist_model_finalize(GObject *object)
{
    IsoWorklistModel *self = ISO_WORKLIST_MODEL(object);
    iso_task_cancel(&self->scanning);
    g_clear_pointer(&self->arriving, g_async_queue_unref);
    g_hash_table_unref(self->refused);
    g_hash_table_unref(self->newer);
    g_object_unref(self->rows);
    g_free(self->folder);
    G_OBJECT_CLASS(iso_worklist_model_parent_class)->finalize(object);
}

static void iso_worklist_model_class_init(IsoWorklistModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = iso_worklist_model_finalize;
    g_signal_new("counts-changed", ISO_TYPE_WORKLIST_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    g_signal_new("scanned", ISO_TYPE_WORKLIST_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void iso_worklist_model_init(IsoWorklistModel *self)
{
    self->newer = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    self->refused = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

IsoWorklistModel *iso_worklist_model_new(GtkSorter *sorter)
{
    IsoWorklistModel *self = g_object_new(ISO_TYPE_WORKLIST_MODEL, NULL);
    /* Each of these takes those before it. */
    self->items = g_list_store_new(ISO_TYPE_WORKLIST_ITEM);
    self->filter = gtk_custom_filter_new(NULL, NULL, NULL);
    GtkFilterListModel *found =
        gtk_filter_list_model_new(G_LIST_MODEL(self->items), GTK_FILTER(self->filter));
    self->rows = G_LIST_MODEL(gtk_sort_list_model_new(G_LIST_MODEL(found), g_object_ref(sorter)));
    return self;
}
