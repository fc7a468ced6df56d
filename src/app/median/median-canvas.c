#include "app/median/median-canvas.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/tracing/preferences.h"
#include "render/median/frame.h"

#define PIXELS_PER_MM 4.0
/* In a larger window the paper grows too, so that lines and text keep their proportion. */
#define WIDEST_MM 330.0
#define EM_MM 3.3
#define GRAB_PIXELS 8
/* A hand moves this far while it clicks, and a pixel can be 10 ms. */
#define CLICK_PIXELS 2
#define COARSE_NUDGE_MS 10

struct _IsoMedianCanvas {
    GtkDrawingArea parent;
    IsoDocument *document;
    IsoMarkEditor *editor;
    IsoMedianLook look;

    /* The marks that the frame is fitted to. It holds still while they stay in view. */
    double framed_ms[ISO_BOUND_COUNT];
    gboolean dragging;
    gboolean moved; /* farther than a click, since the drag began */
    double drag_start_ms;
};

G_DEFINE_FINAL_TYPE(IsoMedianCanvas, iso_median_canvas, GTK_TYPE_DRAWING_AREA)

static double get_pixels_per_mm(IsoMedianCanvas *self)
{
    return fmax(PIXELS_PER_MM, round(gtk_widget_get_width(GTK_WIDGET(self)) / WIDEST_MM));
}

static cairo_rectangle_t get_area(IsoMedianCanvas *self)
{
    double scale = get_pixels_per_mm(self);
    return (cairo_rectangle_t){0, 0, gtk_widget_get_width(GTK_WIDGET(self)) / scale,
                               gtk_widget_get_height(GTK_WIDGET(self)) / scale};
}

/* Only with a median beat. */
static IsoMedianPlot get_plot(IsoMedianCanvas *self)
{
    const IsoTypicalBeat *typical = iso_mark_editor_get_strip(self->editor)->typical;
    const IsoRecord *record = iso_document_get_record(self->document);
    const GArray *leads = typical->shapes->leads;
    guint emphasised = (guint)self->look.emphasised;
    return (IsoMedianPlot){
        .beat = typical->shapes,
        .bounds_ms = self->framed_ms,
        .leads = typical->leads,
        .superimposed = self->look.superimposed,
        .emphasised =
            emphasised < leads->len ? &g_array_index(leads, IsoMedianLead, emphasised) : NULL,
        .gain_steps = self->look.gain_steps,
        .em_mm = EM_MM,
        .other = self->look.with_stored ? record->stored_median : NULL,
        .other_caption = _("File’s Beat"),
    };
}

static IsoMedianFrame get_frame(IsoMedianCanvas *self)
{
    IsoMedianPlot plot = get_plot(self);
    return iso_median_frame_fit(&plot, get_area(self));
}

static gboolean has_beat(IsoMedianCanvas *self)
{
    return self->editor && iso_mark_editor_has_beat(self->editor);
}

static void refit(IsoMedianCanvas *self)
{
    const double least_margin_ms = 20;
    const double *marks_ms = iso_mark_editor_get_marks(self->editor)->bounds_ms;
    memcpy(self->framed_ms, iso_mark_editor_get_strip(self->editor)->machine->bounds_ms,
           sizeof self->framed_ms);
    IsoMedianFrame frame = get_frame(self);
    double last_ms = iso_median_frame_ms(&frame, 0, frame.traces.x + frame.column_width);
    if (marks_ms[ISO_BOUND_P_ONSET] < frame.first_ms + least_margin_ms ||
        marks_ms[ISO_BOUND_T_END] > last_ms - least_margin_ms)
        memcpy(self->framed_ms, marks_ms, sizeof self->framed_ms);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    IsoMedianCanvas *self = ISO_MEDIAN_CANVAS(area);
    if (!has_beat(self))
        return;
    if (!self->dragging)
        refit(self);

    /* Traces are drawn several times faster on an image than on GTK's recording surface. */
    int factor = gtk_widget_get_scale_factor(GTK_WIDGET(self));
    g_autoptr(cairo_surface_t) image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, width * factor, height * factor);
    g_autoptr(cairo_t) paper = cairo_create(image);
    cairo_scale(paper, factor * get_pixels_per_mm(self), factor * get_pixels_per_mm(self));
    IsoMedianPlot plot = get_plot(self);
    iso_median_plot_draw(paper, iso_tracing_get_palette(), &plot,
                         iso_mark_editor_get_marks(self->editor), get_area(self));
    cairo_scale(cr, 1.0 / factor, 1.0 / factor);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_paint(cr);
}

/* The IsoBound within reach of the pointer, or -1. */
static int find_mark(IsoMedianCanvas *self, double x)
{
    if (!has_beat(self))
        return -1;
    const IsoMedianMarks *marks = iso_mark_editor_get_marks(self->editor);
    IsoMedianFrame frame = get_frame(self);
    double scale = get_pixels_per_mm(self);
    int column = iso_median_frame_column_at(&frame, x / scale);
    double nearest = GRAB_PIXELS;
    int found = -1;
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
        double distance =
            fabs(iso_median_frame_x(&frame, column, marks->bounds_ms[bound]) * scale - x);
        /* Of two marks on one spot, the selected one is taken. */
        distance -= bound == marks->selected ? 0.5 : 0;
        if (distance < nearest) {
            nearest = distance;
            found = bound;
        }
    }
    return found;
}

static void on_motion(IsoMedianCanvas *self, double x, double y)
{
    gboolean on_mark = self->dragging || find_mark(self, x) >= 0;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), on_mark ? "col-resize" : NULL);
}

static void on_drag_begin(IsoMedianCanvas *self, double x, double y)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    int bound = find_mark(self, x);
    if (bound < 0)
        return;
    iso_mark_editor_select(self->editor, bound);
    self->drag_start_ms = iso_mark_editor_get_marks(self->editor)->bounds_ms[bound];
    self->dragging = TRUE;
    self->moved = FALSE;
}

static void on_drag_update(IsoMedianCanvas *self, double right, double down)
{
    if (!self->dragging || !has_beat(self))
        return;
    self->moved |= fabs(right) > CLICK_PIXELS;
    if (!self->moved)
        return;
    double moved_ms = 1000 * right / get_pixels_per_mm(self) / get_frame(self).speed_mm_s;
    iso_mark_editor_drag_to(self->editor, self->drag_start_ms + moved_ms);
}

static void on_drag_end(IsoMedianCanvas *self, double right, double down)
{
    if (!self->dragging)
        return;
    self->dragging = FALSE;
    iso_mark_editor_finish_drag(self->editor);
}

static void cancel_drag(IsoMedianCanvas *self)
{
    if (!self->dragging)
        return;
    self->dragging = FALSE;
    iso_mark_editor_cancel_drag(self->editor);
}

static gboolean on_key(IsoMedianCanvas *self, guint key, guint code, GdkModifierType modifiers)
{
    if (self->dragging && key == GDK_KEY_Escape)
        cancel_drag(self);
    if (self->dragging)
        return TRUE;
    if (!has_beat(self) || modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return FALSE;
    int selected = iso_mark_editor_get_marks(self->editor)->selected;
    int step_ms = modifiers & GDK_SHIFT_MASK ? COARSE_NUDGE_MS : ISO_NUDGE_MS;
    switch (key) {
    case GDK_KEY_Left:
    case GDK_KEY_Right:
        iso_mark_editor_nudge(self->editor, key == GDK_KEY_Left ? -step_ms : step_ms);
        return TRUE;
    case GDK_KEY_Up:
    case GDK_KEY_Down:
        selected += key == GDK_KEY_Up ? ISO_BOUND_COUNT - 1 : 1;
        iso_mark_editor_select(self->editor, selected % ISO_BOUND_COUNT);
        return TRUE;
    case GDK_KEY_Delete:
    case GDK_KEY_Insert:
        if ((key == GDK_KEY_Insert) ==
            !!isnan(iso_mark_editor_get_marks(self->editor)->bounds_ms[selected]))
            iso_mark_editor_toggle_wave(self->editor);
        return TRUE;
    default:
        return FALSE;
    }
}

void iso_median_canvas_set_document(IsoMedianCanvas *self, IsoDocument *document)
{
    self->document = g_object_ref(document);
    self->editor = iso_mark_editor_of(document);
    g_signal_connect_object(self->editor, "changed", G_CALLBACK(gtk_widget_queue_draw), self,
                            G_CONNECT_SWAPPED);
}

void iso_median_canvas_set_look(IsoMedianCanvas *self, IsoMedianLook look)
{
    self->look = look;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void dispose(GObject *object)
{
    IsoMedianCanvas *self = ISO_MEDIAN_CANVAS(object);
    self->dragging = FALSE;
    self->editor = NULL;
    g_clear_object(&self->document);
    G_OBJECT_CLASS(iso_median_canvas_parent_class)->dispose(object);
}

static void iso_median_canvas_class_init(IsoMedianCanvasClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void iso_median_canvas_init(IsoMedianCanvas *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++)
        self->framed_ms[bound] = NAN;
    gtk_widget_set_focusable(widget, TRUE);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    iso_tracing_follow_palette(widget);

    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(cancel_drag), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));

    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    gtk_widget_add_controller(widget, motion);

    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(widget, keys);
}
