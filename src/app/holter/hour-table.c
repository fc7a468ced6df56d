#include "app/holter/hour-table.h"

#include "app/access.h"
#include "app/holter/rows.h"
#include "app/window.h"
#include "render/holter/wording.h"

struct _IsoHourTable {
    AdwBin parent_instance;
    GtkColumnView *table;
    IsoHolterModel *model;
    IsoRows *rows;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(IsoHourTable, iso_hour_table, ADW_TYPE_BIN)

static GtkWidget *create_cell(gpointer owner, int column)
{
    return g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, NULL);
}

static void name_row(GtkWidget *cell, const IsoHolterSummary *summary, guint hour)
{
    g_autoptr(GString) name = g_string_new(NULL);
    for (IsoHourColumn i = 0; i < ISO_HOUR_COLUMN_COUNT; i++) {
        g_autofree char *text = iso_hour_format_cell(summary, hour, i);
        if (i > 0)
            g_string_append_printf(name, ", %s ", iso_hour_column_title(i));
        g_string_append(name, text);
    }
    iso_access_name_row(cell, name->str);
}

static void fill_cell(gpointer owner, GtkWidget *cell, guint row, int column)
{
    const IsoHolterSummary *summary = iso_holter_model_get_summary(ISO_HOUR_TABLE(owner)->model);
    guint hour = row == 0 ? summary->hours->len : row - 1;
    g_autofree char *text = iso_hour_format_cell(summary, hour, column);

    if (column == 0)
        name_row(cell, summary, hour);
    gtk_label_set_text(GTK_LABEL(cell), text);
    if (row == 0)
        gtk_widget_add_css_class(cell, "heading");
    else
        gtk_widget_remove_css_class(cell, "heading");
}

static void reload(IsoHourTable *self)
{
    const IsoHolterSummary *summary = iso_holter_model_get_summary(self->model);
    /* Hidden, a week's two thousand labels would slow every edit. */
    gboolean shown = summary && gtk_widget_get_mapped(GTK_WIDGET(self));

    self->updating = TRUE;
    iso_rows_reload(self->rows, shown ? summary->hours->len + 1 : 0);
    self->updating = FALSE;
}

static void go_to_row(IsoHourTable *self, guint row)
{
    const IsoHolterSummary *summary = iso_holter_model_get_summary(self->model);
    if (!self->updating && row > 0 && row <= summary->hours->len)
        iso_holter_model_go_to(self->model,
                               g_array_index(summary->hours, IsoTally, row - 1).span.start_us);
}

static void on_selected(IsoHourTable *self, GParamSpec *property, GtkSingleSelection *selection)
{
    go_to_row(self, gtk_single_selection_get_selected(selection));
}

static void on_activated(IsoHourTable *self, guint row)
{
    go_to_row(self, row);
    iso_window_show_page(iso_window_of(GTK_WIDGET(self)), "tracing");
}

GtkWidget *iso_hour_table_new(IsoHolterModel *model)
{
    IsoHourTable *self = g_object_new(ISO_TYPE_HOUR_TABLE, NULL);

    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(reload), self, G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(reload), NULL);
    return GTK_WIDGET(self);
}

static gboolean iso_hour_table_grab_focus(GtkWidget *widget)
{
    return gtk_widget_child_focus(GTK_WIDGET(ISO_HOUR_TABLE(widget)->table), GTK_DIR_TAB_FORWARD);
}

static void iso_hour_table_finalize(GObject *object)
{
    IsoHourTable *self = ISO_HOUR_TABLE(object);
    g_object_unref(self->rows);
    g_object_unref(self->model);
    G_OBJECT_CLASS(iso_hour_table_parent_class)->finalize(object);
}

static void iso_hour_table_class_init(IsoHourTableClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = iso_hour_table_finalize;
    widget->grab_focus = iso_hour_table_grab_focus;
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/holter/hour-table.ui");
    gtk_widget_class_bind_template_child(widget, IsoHourTable, table);
    gtk_widget_class_bind_template_callback(widget, on_activated);
}

static void iso_hour_table_init(IsoHourTable *self)
{
    self->rows = iso_rows_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    iso_access_tab_over_list(GTK_WIDGET(self->table));

    for (IsoHourColumn i = 0; i < ISO_HOUR_COLUMN_COUNT; i++) {
        /* Titles on one line would push the last column out of a small window. */
        g_auto(GStrv) words = g_strsplit(iso_hour_column_title(i), " ", 2);
        g_autofree char *title = g_strjoinv("\n", words);
        g_autoptr(GtkColumnViewColumn) column = gtk_column_view_column_new(
            title, iso_rows_new_factory(self->rows, (IsoCells){create_cell, fill_cell, self, i}));
        gtk_column_view_column_set_expand(column, TRUE);
        gtk_column_view_append_column(self->table, column);
    }

    g_autoptr(GtkSingleSelection) selection =
        g_object_new(GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, "model", self->rows, NULL);
    g_signal_connect_object(selection, "notify::selected", G_CALLBACK(on_selected), self,
                            G_CONNECT_SWAPPED);
    gtk_column_view_set_model(self->table, GTK_SELECTION_MODEL(selection));
}
