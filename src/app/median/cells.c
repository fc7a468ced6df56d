#include "app/median/cells.h"

#include "analysis/waves/names.h"

#define LONGEST_NAME_CHARS 20

void iso_cells_hide_all(GtkGrid *grid)
{
    for (GtkWidget *cell = gtk_widget_get_first_child(GTK_WIDGET(grid)); cell;
         cell = gtk_widget_get_next_sibling(cell))
        gtk_widget_hide(cell);
}

static GtkLabel *set_cell(GtkGrid *grid, int column, int row, int columns, const char *text)
{
    GtkWidget *cell = gtk_grid_get_child_at(grid, column, row);
    if (!cell) {
        cell = gtk_label_new(NULL);
        gtk_label_set_xalign(GTK_LABEL(cell), column == 0 ? 0 : 1);
        gtk_widget_set_hexpand(cell, TRUE);
        gtk_grid_attach(grid, cell, column, row, columns, 1);
    }
    gtk_label_set_text(GTK_LABEL(cell), text);
    gtk_widget_show(cell);
    return GTK_LABEL(cell);
}

void iso_cells_set_name(GtkGrid *grid, int column, int row, const char *text)
{
    GtkLabel *label = set_cell(grid, column, row, 1, text);
    gtk_label_set_ellipsize(label, PANGO_ELLIPSIZE_MIDDLE);
    gtk_label_set_max_width_chars(label, LONGEST_NAME_CHARS);
}

void iso_cells_set_title(GtkGrid *grid, int column, int row, const char *text)
{
    gtk_widget_add_css_class(GTK_WIDGET(set_cell(grid, column, row, 1, text)), "caption-heading");
}

GtkLabel *iso_cells_set_value(GtkGrid *grid, int column, int row, double value)
{
    g_autofree char *text = iso_measure_format(value);
    GtkLabel *label = set_cell(grid, column, row, 1, text);
    gtk_widget_add_css_class(GTK_WIDGET(label), "numeric");
    return label;
}

void iso_cells_set_sentence(GtkGrid *grid, int columns, int row, const char *text, gboolean quiet)
{
    GtkLabel *label = set_cell(grid, 0, row, columns, text);
    gtk_label_set_wrap(label, TRUE);
    gtk_label_set_wrap_mode(label, PANGO_WRAP_WORD_CHAR);
    gtk_label_set_max_width_chars(label, LONGEST_NAME_CHARS);
    if (quiet) {
        gtk_widget_add_css_class(GTK_WIDGET(label), "caption");
        gtk_widget_add_css_class(GTK_WIDGET(label), "dim-label");
        gtk_widget_set_margin_bottom(GTK_WIDGET(label), 3);
    }
}
