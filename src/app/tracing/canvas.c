#include "app/tracing/canvas.h"

static const cairo_user_data_key_t pixels_key;

cairo_t *iso_canvas_begin(GtkWidget *widget)
{
    int scale = gtk_widget_get_scale_factor(widget);
    int width = MAX(1, gtk_widget_get_width(widget)) * scale;
    int height = MAX(1, gtk_widget_get_height(widget)) * scale;
    int stride = cairo_format_stride_for_width(CAIRO_FORMAT_ARGB32, width);
    guchar *pixels = g_malloc_n(height, stride);
    cairo_surface_t *surface =
        cairo_image_surface_create_for_data(pixels, CAIRO_FORMAT_ARGB32, width, height, stride);
    cairo_surface_set_user_data(surface, &pixels_key, pixels, g_free);
    cairo_t *cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_scale(cr, scale, scale);
    return cr;
}

GskRenderNode *iso_canvas_end(GtkWidget *widget, cairo_t *cr)
{
    cairo_surface_t *surface = cairo_surface_reference(cairo_get_target(cr));
    cairo_destroy(cr);
    cairo_surface_flush(surface);

    int height = cairo_image_surface_get_height(surface);
    gsize stride = cairo_image_surface_get_stride(surface);
    g_autoptr(GBytes) bytes =
        g_bytes_new_with_free_func(cairo_image_surface_get_data(surface), stride * height,
                                   (GDestroyNotify)cairo_surface_destroy, surface);
    g_autoptr(GdkTexture) texture = gdk_memory_texture_new(
        cairo_image_surface_get_width(surface), height, GDK_MEMORY_DEFAULT, bytes, stride);
    return gsk_texture_node_new(texture, &GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget),
                                                             gtk_widget_get_height(widget)));
}
