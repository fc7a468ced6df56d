#include "app/live/sweep-area.h"

#include "app/tracing/preferences.h"
#include "render/live/sweep.h"

struct _IsoSweepArea {
    GtkDrawingArea parent_instance;
    IsoMonitorView view;
    double levels[ISO_MONITOR_MAX_LEADS];
    char *description;
};

G_DEFINE_FINAL_TYPE(IsoSweepArea, iso_sweep_area, GTK_TYPE_DRAWING_AREA)

static IsoSweep get_sweep(IsoSweepArea *self)
{
    const IsoMonitorView *view = &self->view;
    return (IsoSweep){view->leads, view->lead_count, view->values, view->first,
                      view->count, view->beats,      self->levels, view->sent_count};
}

/* Screen readers are told of a change only, not of every frame. */
static void describe(IsoSweepArea *self, double height_mm)
{
    const IsoSweep sweep = get_sweep(self);
    g_autofree char *hidden = iso_sweep_describe_hidden(&sweep, height_mm);
    if (g_strcmp0(hidden, self->description) == 0)
        return;
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   hidden ? hidden : "", -1);
    g_free(self->description);
    self->description = g_steal_pointer(&hidden);
}

/* Through an image, on which traces are drawn several times faster. */
static void draw(GtkDrawingArea *area, cairo_t *target, int width, int height, gpointer data)
{
    IsoSweepArea *self = ISO_SWEEP_AREA(area);
    int scale = gtk_widget_get_scale_factor(GTK_WIDGET(area));
    double px_mm = iso_tracing_get_screen_px_mm(GTK_WIDGET(area));
    g_autoptr(cairo_surface_t) image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width * scale, height * scale);
    g_autoptr(cairo_t) cr = cairo_create(image);
    cairo_scale(cr, px_mm * scale, px_mm * scale);
    const IsoSweep sweep = get_sweep(self);
    iso_sweep_draw(cr, iso_tracing_get_palette(), &sweep,
                   (cairo_rectangle_t){0, 0, width / px_mm, height / px_mm});
    cairo_surface_set_device_scale(image, scale, scale);
    cairo_set_source_surface(target, image, 0, 0);
    cairo_paint(target);
    describe(self, height / px_mm);
}

void iso_sweep_area_follow(IsoSweepArea *self, IsoMonitor *monitor)
{
    GtkWidget *widget = GTK_WIDGET(self);
    double width_mm = gtk_widget_get_width(widget) / iso_tracing_get_screen_px_mm(widget);
    iso_monitor_view_clear(&self->view);
    iso_monitor_look(monitor, width_mm / ISO_SWEEP_SPEED_MM_S, &self->view);
    gtk_widget_queue_draw(widget);
}

const IsoMonitorView *iso_sweep_area_get_view(IsoSweepArea *self)
{
    return &self->view;
}

static void iso_sweep_area_finalize(GObject *object)
{
    iso_monitor_view_clear(&ISO_SWEEP_AREA(object)->view);
    g_free(ISO_SWEEP_AREA(object)->description);
    G_OBJECT_CLASS(iso_sweep_area_parent_class)->finalize(object);
}

static void iso_sweep_area_class_init(IsoSweepAreaClass *class)
{
    G_OBJECT_CLASS(class)->finalize = iso_sweep_area_finalize;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void iso_sweep_area_init(IsoSweepArea *self)
{
    for (guint i = 0; i < ISO_MONITOR_MAX_LEADS; i++)
        self->levels[i] = NAN;
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    iso_tracing_follow_palette(GTK_WIDGET(self));
}
