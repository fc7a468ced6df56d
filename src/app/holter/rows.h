/* A list model that is only a count: its views look each row up by position. A hundred thousand
 * rows cost nothing, and when their contents change the view keeps its scrolling and its focus. */
#pragma once

#include <gtk/gtk.h>

#define ISO_TYPE_ROWS (iso_rows_get_type())
G_DECLARE_FINAL_TYPE(IsoRows, iso_rows, ISO, ROWS, GObject)

typedef struct {
    GtkWidget *(*create)(gpointer owner, int column);
    void (*fill)(gpointer owner, GtkWidget *cell, guint row, int column);
    gpointer owner; /* must outlive the view */
    int column;
} IsoCells;

IsoRows *iso_rows_new(void);
/* Sets the count and fills every cell in view again. */
void iso_rows_reload(IsoRows *self, guint count);
GtkListItemFactory *iso_rows_new_factory(IsoRows *self, IsoCells cells);
