/* Lets a widget draw to pixels of its own, where traces take their fast path. */
#pragma once

#include <gtk/gtk.h>

/* One user unit is a logical pixel. */
cairo_t *iso_canvas_begin(GtkWidget *widget);
/* Takes `cr`, and returns the picture for gtk_snapshot_append_node(). */
GskRenderNode *iso_canvas_end(GtkWidget *widget, cairo_t *cr);
