#include "app/holter/chart.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/tracing/canvas.h"
#include "app/tracing/preferences.h"
#include "app/window.h"

#define TEXT_SHARE 0.85

struct _IsoHolterChart {
    GtkWidget parent_instance;
    IsoHolterModel *model;
    const IsoChartKind *kind;
    gpointer data;
    GskRenderNode *picture;
    IsoChartFrame drawn; /* the frame of the picture */
    int drawn_scale;
    double scrolled; /* parts of a page, from a touchpad */
};

G_DEFINE_FINAL_TYPE(IsoHolterChart, iso_holter_chart, GTK_TYPE_WIDGET)

static double get_em(GtkWidget *widget)
{
    const PangoFontDescription *font =
        pango_context_get_font_description(gtk_widget_get_pango_context(widget));
    double size = pango_units_to_double(pango_font_description_get_size(font));
    return TEXT_SHARE * (pango_font_description_get_size_is_absolute(font) ? size : size * 96 / 72);
}

/* FALSE while there is nothing to show. */
static gboolean prepare_call(IsoHolterChart *self, IsoChartCall *call)
{
    GtkWidget *widget = GTK_WIDGET(self);

    call->model = self->model;
    call->summary = iso_holter_model_get_summary(self->model);
    call->data = self->data;
    call->frame = (IsoChartFrame){
        iso_tracing_get_palette(),
        {0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)},
        get_em(widget),
    };
    return call->summary && call->frame.area.width > 0 && call->frame.area.height > 0;
}

static GskRenderNode *draw_picture(IsoHolterChart *self, const IsoChartCall *call)
{
    const IsoChartFrame *frame = &call->frame;
    cairo_t *cr = iso_canvas_begin(GTK_WIDGET(self));
    g_autoptr(GError) error = NULL;

    iso_fill_rectangle(cr, frame->area, frame->palette->paper);
    cairo_save(cr);
    gboolean drawn = self->kind->draw(cr, call, &error);
    cairo_restore(cr);
    if (!drawn) {
        IsoLabelStyle style = {frame->em, frame->palette->warning,
                               .max_width = frame->area.width - 2 * frame->em};
        iso_fill_rectangle(cr, frame->area, frame->palette->paper);
        iso_label_draw(cr, frame->em, frame->em, &style, error->message);
    }
    return iso_canvas_end(GTK_WIDGET(self), cr);
}

static void snapshot_cursor(GtkSnapshot *snapshot, cairo_rectangle_t place, IsoColour colour)
{
    const float line = 2;
    GdkRGBA ink = {(float)colour.red, (float)colour.green, (float)colour.blue, 1};
    GskRoundedRect outline;

    gsk_rounded_rect_init_from_rect(&outline,
                                    &GRAPHENE_RECT_INIT(round(place.x) - line / 2, round(place.y),
                                                        round(place.width) + line,
                                                        round(place.height)),
                                    0);
    if (outline.bounds.size.width <= 2 * line)
        gtk_snapshot_append_color(snapshot, &ink, &outline.bounds);
    else
        gtk_snapshot_append_border(snapshot, &outline, (float[]){line, line, line, line},
                                   (GdkRGBA[]){ink, ink, ink, ink});
}

static void iso_holter_chart_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    IsoHolterChart *self = ISO_HOLTER_CHART(widget);
    IsoChartCall call;
    if (!prepare_call(self, &call))
        return;

    cairo_rectangle_t area = call.frame.area;
    int scale = gtk_widget_get_scale_factor(widget);
    if (!self->picture || self->drawn.palette != call.frame.palette ||
        self->drawn.em != call.frame.em || self->drawn.area.width != area.width ||
        self->drawn.area.height != area.height || self->drawn_scale != scale) {
        g_clear_pointer(&self->picture, gsk_render_node_unref);
        self->picture = draw_picture(self, &call);
        self->drawn = call.frame;
        self->drawn_scale = scale;
    }
    gtk_snapshot_append_node(snapshot, self->picture);

    cairo_rectangle_t place =
        self->kind->locate ? self->kind->locate(&call) : (cairo_rectangle_t){0};
    if (place.height > 0)
        snapshot_cursor(snapshot, place, call.frame.palette->accent);
}

void iso_holter_chart_redraw(IsoHolterChart *self)
{
    g_clear_pointer(&self->picture, gsk_render_node_unref);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void open_tracing(IsoHolterChart *self)
{
    iso_window_show_page(iso_window_of(GTK_WIDGET(self)), "tracing");
}

static void on_pressed(IsoHolterChart *self, int presses, double x, double y)
{
    IsoChartCall call;
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (presses == 2)
        open_tracing(self);
    else if (prepare_call(self, &call))
        self->kind->pick(&call, x, y);
}

static void on_dragged(IsoHolterChart *self, double across, double down, GtkGestureDrag *drag)
{
    IsoChartCall call;
    double x;
    double y;
    /* A hand that shakes in a click must not leave the episode that it picked. */
    if (gtk_drag_check_threshold(GTK_WIDGET(self), 0, 0, (int)across, (int)down) &&
        gtk_gesture_drag_get_start_point(drag, &x, &y) && prepare_call(self, &call))
        self->kind->pick(&call, x + across, y + down);
}

static gboolean on_key(IsoHolterChart *self, guint key, guint code, GdkModifierType modifiers)
{
    int columns = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
    int rows = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
    int pages = (key == GDK_KEY_Page_Down) - (key == GDK_KEY_Page_Up);
    IsoChartCall call;

    if ((modifiers & gtk_accelerator_get_default_mod_mask()) || !prepare_call(self, &call))
        return GDK_EVENT_PROPAGATE;
    if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
        open_tracing(self);
    else if ((columns || rows) && self->kind->step)
        self->kind->step(&call, columns, rows);
    else if (pages && self->kind->turn)
        self->kind->turn(&call, pages);
    else
        return GDK_EVENT_PROPAGATE;
    return GDK_EVENT_STOP;
}

static gboolean on_scroll(IsoHolterChart *self, double across, double down,
                          GtkEventControllerScroll *controller)
{
    const double pixels_per_page = 80;
    IsoChartCall call;
    gboolean is_wheel = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL;

    self->scrolled += is_wheel ? down : down / pixels_per_page;
    int pages = (int)self->scrolled;
    self->scrolled -= pages;
    if (pages && prepare_call(self, &call))
        self->kind->turn(&call, pages);
    return GDK_EVENT_STOP;
}

static void add_controller(IsoHolterChart *self, gpointer controller, const char *signal,
                           GCallback handler)
{
    g_signal_connect_swapped(controller, signal, handler, self);
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

GtkWidget *iso_holter_chart_new(IsoHolterModel *model, const IsoChartKind *kind, gpointer data)
{
    IsoHolterChart *self = g_object_new(ISO_TYPE_HOLTER_CHART, "focusable", kind->pick != NULL,
                                        "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    GCallback redraw = G_CALLBACK(iso_holter_chart_redraw);

    self->model = g_object_ref(model);
    self->kind = kind;
    self->data = data;
    iso_set_accessible_name(self, _(kind->name));

    if (!kind->stays)
        g_signal_connect_object(model, "changed", redraw, self, G_CONNECT_SWAPPED);
    if (kind->follows_place || kind->locate)
        g_signal_connect_object(model, "moved",
                                kind->follows_place ? redraw : G_CALLBACK(gtk_widget_queue_draw),
                                self, G_CONNECT_SWAPPED);
    iso_tracing_follow_palette(GTK_WIDGET(self));

    if (kind->pick) {
        add_controller(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_pressed));
        add_controller(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
    }
    if (kind->drags)
        add_controller(self, gtk_gesture_drag_new(), "drag-update", G_CALLBACK(on_dragged));
    if (kind->turn)
        add_controller(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL),
                       "scroll", G_CALLBACK(on_scroll));
    return GTK_WIDGET(self);
}

static void iso_holter_chart_finalize(GObject *object)
{
    IsoHolterChart *self = ISO_HOLTER_CHART(object);
    g_clear_pointer(&self->picture, gsk_render_node_unref);
    g_clear_object(&self->model);
    G_OBJECT_CLASS(iso_holter_chart_parent_class)->finalize(object);
}

static void iso_holter_chart_class_init(IsoHolterChartClass *class)
{
    G_OBJECT_CLASS(class)->finalize = iso_holter_chart_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = iso_holter_chart_snapshot;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "holterchart");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void iso_holter_chart_init(IsoHolterChart *self)
{
}
