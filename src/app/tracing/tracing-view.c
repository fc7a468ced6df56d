#include "app/tracing/tracing-view.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/access.h"
#include "app/dialogs.h"
#include "app/tracing/commands.h"
#include "app/tracing/describe.h"
#include "app/tracing/leads.h"

struct _IsoTracingView {
    GtkWidget parent_instance;
    IsoPaper *paper;
    gboolean following; /* the bars are being set from the paper */

    AdwBin *paper_bin;
    GtkMenuButton *layout_button;
    GtkMenuButton *speed_button;
    GtkMenuButton *gain_button;
    GtkMenuButton *filters_button;
    GtkMenuButton *overlays_button;
    GtkMenuButton *leads_button;
    GtkLabel *status;
    GtkAdjustment *time;   /* in seconds */
    GtkAdjustment *height; /* in millimetres */
    GtkWidget *time_bar;
    GtkWidget *height_bar;
};

G_DEFINE_FINAL_TYPE(IsoTracingView, iso_tracing_view, GTK_TYPE_WIDGET)

/* A bar that is not needed keeps its room, or showing it would change the fit that decides it. */
static void follow_with_bar(GtkWidget *bar, double value, double page, double total)
{
    gboolean needed = total > page * 1.001;
    gtk_adjustment_configure(gtk_scrollbar_get_adjustment(GTK_SCROLLBAR(bar)), value, 0,
                             fmax(total, page), page / 10, page, page);
    gtk_widget_set_opacity(bar, needed ? 1 : 0);
    gtk_widget_set_can_target(bar, needed);
}

static void name_button(GtkMenuButton *button, const char *label)
{
    if (g_strcmp0(gtk_menu_button_get_label(button), label) != 0)
        gtk_menu_button_set_label(button, label);
}

static void name_buttons(IsoTracingView *self)
{
    static const char *const layouts[ISO_LAYOUT_COUNT] = {"3×4+1", "3×4+3", "6×2", "12×1"};
    const IsoPaperSetup *setup = iso_paper_get_setup(self->paper);
    const IsoViewport *viewport = iso_paper_get_viewport(self->paper);
    g_autofree char *speed =
        g_strdup_printf(_("%.3g mm/s"), setup->speed_mm_s / viewport->compression);
    g_autofree char *gain = g_strdup_printf(_("%g mm/mV"), setup->gain_mm_mv);
    name_button(self->layout_button, layouts[setup->layout]);
    name_button(self->speed_button, speed);
    name_button(self->gain_button, gain);
}

static void paper_changed(IsoTracingView *self)
{
    const IsoViewport *viewport = iso_paper_get_viewport(self->paper);
    self->following = TRUE;
    follow_with_bar(self->time_bar, iso_time_to_s(viewport->start_us),
                    iso_time_to_s(iso_viewport_get_page_us(viewport)),
                    iso_time_to_s(viewport->duration_us));
    follow_with_bar(self->height_bar, viewport->top_mm, iso_viewport_get_page_height_mm(viewport),
                    iso_viewport_get_sheet_height_mm(viewport));
    self->following = FALSE;

    name_buttons(self);
    g_autofree char *status = iso_describe_status(self->paper);
    gtk_label_set_text(self->status, status);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->status), status);
    g_autofree char *summary = iso_describe_paper(self->paper);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->paper), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   summary, -1);
}

static void bar_moved(IsoTracingView *self)
{
    if (self->following)
        return;
    iso_viewport_scroll_to(iso_paper_get_viewport(self->paper),
                           iso_time_from_s(gtk_adjustment_get_value(self->time)),
                           gtk_adjustment_get_value(self->height));
    iso_paper_moved(self->paper);
}

/* Menus are made when first opened, which keeps them out of the time to the first tracing. */
static void make_menu(GtkMenuButton *button, gpointer which)
{
    if (gtk_menu_button_get_popover(button))
        return;
    g_autoptr(GMenuModel) model = iso_tracing_make_menu(GPOINTER_TO_INT(which));
    gtk_menu_button_set_menu_model(button, model);
}

static void make_leads_popover(GtkMenuButton *button, gpointer paper)
{
    gtk_menu_button_set_popover(button, iso_leads_popover_new(paper));
}

GtkWidget *iso_tracing_view_new(IsoDocument *document)
{
    IsoTracingView *self = g_object_new(ISO_TYPE_TRACING_VIEW, NULL);
    self->paper = iso_paper_new(document);
    adw_bin_set_child(self->paper_bin, GTK_WIDGET(self->paper));
    g_signal_connect_object(self->paper, "changed", G_CALLBACK(paper_changed), self,
                            G_CONNECT_SWAPPED);

    GtkMenuButton *buttons[] = {
        [ISO_TRACING_MENU_LAYOUT] = self->layout_button,
        [ISO_TRACING_MENU_SPEED] = self->speed_button,
        [ISO_TRACING_MENU_GAIN] = self->gain_button,
        [ISO_TRACING_MENU_FILTERS] = self->filters_button,
        [ISO_TRACING_MENU_OVERLAYS] = self->overlays_button,
    };
    for (guint i = 0; i < G_N_ELEMENTS(buttons); i++)
        gtk_menu_button_set_create_popup_func(buttons[i], make_menu, GINT_TO_POINTER(i), NULL);
    gtk_menu_button_set_create_popup_func(self->leads_button, make_leads_popover, self->paper,
                                          NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->layout_button),
                           iso_layout_has_twelve_leads(iso_document_get_record(document)));
    name_buttons(self);
    GtkWidget *tool = GTK_WIDGET(self->layout_button);
    for (; GTK_IS_MENU_BUTTON(tool); tool = gtk_widget_get_next_sibling(tool))
        iso_set_accessible_name(tool, gtk_widget_get_tooltip_text(tool));
    return GTK_WIDGET(self);
}

IsoPaper *iso_tracing_view_get_paper(IsoTracingView *self)
{
    return self->paper;
}

void iso_tracing_view_show_leads(IsoTracingView *self)
{
    gtk_menu_button_popup(self->leads_button);
}

static gboolean iso_tracing_view_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(ISO_TRACING_VIEW(widget)->paper));
}

static void iso_tracing_view_dispose(GObject *object)
{
    GtkWidget *child;
    while ((child = gtk_widget_get_first_child(GTK_WIDGET(object))))
        gtk_widget_unparent(child);
    G_OBJECT_CLASS(iso_tracing_view_parent_class)->dispose(object);
}

static void iso_tracing_view_class_init(IsoTracingViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = iso_tracing_view_dispose;
    widget_class->grab_focus = iso_tracing_view_grab_focus;
    widget_class->focus = iso_access_focus_children;
    gtk_widget_class_set_css_name(widget_class, "tracing");
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/isoline/Isoline/tracing/tracing-view.ui");
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, paper_bin);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, layout_button);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, speed_button);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, gain_button);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, filters_button);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, overlays_button);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, leads_button);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, status);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, time);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, height);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, time_bar);
    gtk_widget_class_bind_template_child(widget_class, IsoTracingView, height_bar);
    gtk_widget_class_bind_template_callback(widget_class, bar_moved);
}

static void iso_tracing_view_init(IsoTracingView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    /* Time runs to the right in every language. */
    gtk_widget_set_direction(gtk_widget_get_first_child(self->time_bar), GTK_TEXT_DIR_LTR);
}
