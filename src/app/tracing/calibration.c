#include "app/tracing/calibration.h"

#include "app/tracing/preferences.h"

/* Long enough to read to half a percent, and shorter than a pocket ruler on most screens. */
#define BAR_PX 500.0

struct _IsoCalibration {
    AdwWindow parent_instance;
    GtkWidget *paper; /* weak */
    GtkDrawingArea *bar;
    GtkSpinButton *length;
};

G_DEFINE_FINAL_TYPE(IsoCalibration, iso_calibration, ADW_TYPE_WINDOW)

static void draw_bar(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    iso_set_colour(cr, iso_tracing_get_palette()->accent);
    cairo_paint(cr);
}

static void apply(IsoCalibration *self)
{
    gtk_spin_button_update(self->length);
    if (self->paper) {
        iso_tracing_set_screen_px_mm(self->paper, BAR_PX / gtk_spin_button_get_value(self->length));
        g_settings_set_boolean(iso_tracing_settings(), "opens-at-true-size", TRUE);
        iso_paper_use_true_size(ISO_PAPER(self->paper), TRUE);
    }
    gtk_window_destroy(GTK_WINDOW(self));
}

void iso_calibration_show(IsoPaper *paper)
{
    GtkWidget *widget = GTK_WIDGET(paper);
    IsoCalibration *self =
        g_object_new(ISO_TYPE_CALIBRATION, "transient-for", gtk_widget_get_root(widget), NULL);
    g_set_weak_pointer(&self->paper, widget);
    gtk_spin_button_set_value(self->length, BAR_PX / iso_tracing_get_screen_px_mm(widget));
    gtk_widget_grab_focus(GTK_WIDGET(self->length));
    gtk_window_present(GTK_WINDOW(self));
}

static void iso_calibration_dispose(GObject *object)
{
    g_clear_weak_pointer(&ISO_CALIBRATION(object)->paper);
    G_OBJECT_CLASS(iso_calibration_parent_class)->dispose(object);
}

static void iso_calibration_class_init(IsoCalibrationClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = iso_calibration_dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/isoline/Isoline/tracing/calibration.ui");
    gtk_widget_class_bind_template_child(widget_class, IsoCalibration, bar);
    gtk_widget_class_bind_template_child(widget_class, IsoCalibration, length);
    gtk_widget_class_bind_template_callback(widget_class, apply);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void iso_calibration_init(IsoCalibration *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_content_width(self->bar, (int)BAR_PX);
    gtk_drawing_area_set_draw_func(self->bar, draw_bar, NULL, NULL);
    gtk_spin_button_set_range(self->length, ceil(BAR_PX / ISO_MAX_SCREEN_PX_MM),
                              floor(BAR_PX / ISO_MIN_SCREEN_PX_MM));
    gtk_spin_button_set_increments(self->length, 0.5, 5);
    g_signal_connect_swapped(gtk_editable_get_delegate(GTK_EDITABLE(self->length)), "activate",
                             G_CALLBACK(apply), self);
}
