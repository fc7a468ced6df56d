#include "app/holter/rows.h"

struct _IsoRows {
    GObject parent_instance;
    guint count;
};

static guint reloaded_signal;

static GType get_item_type(GListModel *model)
{
    return G_TYPE_OBJECT;
}

static guint get_n_items(GListModel *model)
{
    return ISO_ROWS(model)->count;
}

static gpointer get_item(GListModel *model, guint position)
{
    return position < ISO_ROWS(model)->count ? g_object_new(G_TYPE_OBJECT, NULL) : NULL;
}

static void list_model_init(GListModelInterface *interface)
{
    interface->get_item_type = get_item_type;
    interface->get_n_items = get_n_items;
    interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(IsoRows, iso_rows, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

IsoRows *iso_rows_new(void)
{
    return g_object_new(ISO_TYPE_ROWS, NULL);
}

void iso_rows_reload(IsoRows *self, guint count)
{
    guint kept = MIN(self->count, count);
    guint removed = self->count - kept;

    self->count = count;
    if (removed > 0 || count > kept)
        g_list_model_items_changed(G_LIST_MODEL(self), kept, removed, count - kept);
    g_signal_emit(self, reloaded_signal, 0);
}

typedef struct {
    IsoRows *rows;
    IsoCells cells;
} Factory;

#define CELLS_KEY "cells"

static void fill_item(GtkListItem *item, IsoRows *rows)
{
    const IsoCells *cells = g_object_get_data(G_OBJECT(item), CELLS_KEY);
    guint row = gtk_list_item_get_position(item);
    if (row < rows->count && gtk_list_item_get_child(item))
        cells->fill(cells->owner, gtk_list_item_get_child(item), row, cells->column);
}

static void on_setup(const Factory *factory, GtkListItem *item)
{
    const IsoCells *cells = &factory->cells;
    g_object_set_data_full(G_OBJECT(item), CELLS_KEY, g_memdup2(cells, sizeof *cells), g_free);
    gtk_list_item_set_child(item, cells->create(cells->owner, cells->column));
    g_signal_connect_object(factory->rows, "reloaded", G_CALLBACK(fill_item), item,
                            G_CONNECT_SWAPPED);
}

static void on_bind(const Factory *factory, GtkListItem *item)
{
    fill_item(item, factory->rows);
}

static void free_factory(gpointer data)
{
    g_object_unref(((Factory *)data)->rows);
    g_free(data);
}

GtkListItemFactory *iso_rows_new_factory(IsoRows *self, IsoCells cells)
{
    GtkListItemFactory *signals = gtk_signal_list_item_factory_new();
    Factory *factory = g_new(Factory, 1);

    *factory = (Factory){g_object_ref(self), cells};
    g_object_set_data_full(G_OBJECT(signals), CELLS_KEY, factory, free_factory);
    g_signal_connect_swapped(signals, "setup", G_CALLBACK(on_setup), factory);
    g_signal_connect_swapped(signals, "bind", G_CALLBACK(on_bind), factory);
    return signals;
}

static void iso_rows_class_init(IsoRowsClass *class)
{
    reloaded_signal = g_signal_new("reloaded", ISO_TYPE_ROWS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
}

static void iso_rows_init(IsoRows *self)
{
}
