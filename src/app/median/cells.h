/* Labels in a grid that is filled again and again. A cell's label is made on first use and keeps
 * the style of that use. All text is plain. */
#pragma once

#include <gtk/gtk.h>

/* Setting a cell shows it again. */
void iso_cells_hide_all(GtkGrid *grid);

void iso_cells_set_name(GtkGrid *grid, int column, int row, const char *text);
void iso_cells_set_title(GtkGrid *grid, int column, int row, const char *text);
/* A dash if it is NaN. */
GtkLabel *iso_cells_set_value(GtkGrid *grid, int column, int row, double value);
/* Wrapped over `columns` from the first; `quiet` makes it a small remark on the row above. */
void iso_cells_set_sentence(GtkGrid *grid, int columns, int row, const char *text, gboolean quiet);
