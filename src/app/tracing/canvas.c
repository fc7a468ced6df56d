#include "app/tracing/canvas.h"

#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "render/paper/palette.h"

/* Each frame takes and frees a few buffers the size of the window. By default the C library hands
 * them back to the kernel, and faulting them in again can cost more than the drawing. */
static void keep_frame_buffers(void)
{
#ifdef __GLIBC__
    static gboolean set;
    if (set)
        return;
    set = TRUE;
    const int largest_frame_bytes = 32 << 20;
    mallopt(M_MMAP_THRESHOLD, largest_frame_bytes);
    mallopt(M_TRIM_THRESHOLD, 2 * largest_frame_bytes);
#endif
}

cairo_t *iso_canvas_begin(GtkWidget *widget)
{
    keep_frame_buffers();
    int scale = gtk_widget_get_scale_factor(widget);
    g_autoptr(cairo_surface_t) pixels =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, gtk_widget_get_width(widget) * scale,
                                   gtk_widget_get_height(widget) * scale);
    cairo_t *cr = cairo_create(pixels);
    cairo_scale(cr, scale, scale);
    return cr;
}

/* Not a texture: GTK 4.8's software renderer takes each of its pixels through floating point,
 * which costs more than all the drawing. */
GskRenderNode *iso_canvas_end(GtkWidget *widget, cairo_t *cr)
{
    double pixel = 1.0 / gtk_widget_get_scale_factor(widget);
    GskRenderNode *node = gsk_cairo_node_new(
        &GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)));
    g_autoptr(cairo_t) recording = gsk_cairo_node_get_draw_context(node);
    cairo_scale(recording, pixel, pixel);
    cairo_set_source_surface(recording, cairo_get_target(cr), 0, 0);
    cairo_set_operator(recording, CAIRO_OPERATOR_SOURCE);
    cairo_paint(recording);
    cairo_destroy(cr);
    return node;
}
