#include "app/median/median-view.h"

#include <glib/gi18n.h>

#include "analysis/waves/names.h"
#include "app/access.h"
#include "app/feature.h"
#include "app/median/median-canvas.h"

#define FEWEST_GAIN_STEPS (-2)
#define MOST_GAIN_STEPS 3

struct _IsoMedianView {
    AdwBin parent;
    IsoDocument *document;
    IsoMarkEditor *editor;
    int gain_steps;
    gboolean updating;

    GtkStack *stack;
    AdwStatusPage *absence;
    IsoMedianCanvas *canvas;
    GtkToggleButton *side_by_side;
    GtkToggleButton *superimposed;
    GtkDropDown *lead;
    GtkStringList *lead_names;
    GtkToggleButton *stored;
    GtkWidget *lower_gain;
    GtkWidget *higher_gain;
    GtkLabel *source;
    GtkBox *marks;
    GtkToggleButton *mark_buttons[ISO_BOUND_COUNT];
    GtkWidget *earlier;
    GtkWidget *later;
    GtkButton *toggle_wave;
    GtkWidget *reset;
    GtkLabel *readout;
};

G_DEFINE_FINAL_TYPE(IsoMedianView, iso_median_view, ADW_TYPE_BIN)

const char *iso_median_describe_absence(IsoDocument *document)
{
    const char *problem = iso_document_get_analysis_problem(document);
    if (problem)
        return problem;
    return iso_document_get_strip(document) ? _("No readable beat is in view.")
                                            : _("The record is being analysed.");
}

static void apply_look(IsoMedianView *self)
{
    IsoMedianLook look = {
        .superimposed = gtk_toggle_button_get_active(self->superimposed),
        .with_stored = gtk_toggle_button_get_active(self->stored),
        .emphasised = (int)gtk_drop_down_get_selected(self->lead) - 1,
        .gain_steps = self->gain_steps,
    };
    if (!look.superimposed)
        gtk_toggle_button_set_active(self->side_by_side, TRUE);
    gtk_widget_set_visible(GTK_WIDGET(self->lead), look.superimposed);
    gtk_widget_set_sensitive(self->lower_gain, self->gain_steps > FEWEST_GAIN_STEPS);
    gtk_widget_set_sensitive(self->higher_gain, self->gain_steps < MOST_GAIN_STEPS);
    iso_median_canvas_set_look(self->canvas, look);
}

static void on_gain_clicked(IsoMedianView *self, GtkWidget *button)
{
    self->gain_steps += button == self->higher_gain ? 1 : -1;
    apply_look(self);
}

static void on_mark_toggled(IsoMedianView *self, GtkToggleButton *button)
{
    for (int bound = 0; bound < ISO_BOUND_COUNT && !self->updating; bound++) {
        if (button == self->mark_buttons[bound] && gtk_toggle_button_get_active(button))
            iso_mark_editor_select(self->editor, bound);
    }
}

static void on_nudge_clicked(IsoMedianView *self, GtkWidget *button)
{
    iso_mark_editor_nudge(self->editor, button == self->later ? ISO_NUDGE_MS : -ISO_NUDGE_MS);
}

static void on_toggle_wave_clicked(IsoMedianView *self)
{
    iso_mark_editor_toggle_wave(self->editor);
}

static void on_reset_clicked(IsoMedianView *self)
{
    iso_mark_editor_reset(self->editor);
}

/* The reader's values are bold and, for those who cannot see that, starred. */
static void show_values(IsoMedianView *self)
{
    static const IsoMeasure shown[] = {ISO_MEASURE_P_MS,          ISO_MEASURE_PR_MS,
                                       ISO_MEASURE_QRS_MS,        ISO_MEASURE_QT_MS,
                                       ISO_MEASURE_QTC_BAZETT_MS, ISO_MEASURE_QTC_FRIDERICIA_MS};
    const IsoMeasurements *values = iso_mark_editor_get_values(self->editor);
    g_autoptr(GString) markup = g_string_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(shown); i++) {
        const IsoMeasureName *name = iso_measure_name(shown[i]);
        double value = values->values[shown[i]];
        g_autofree char *number = iso_measure_format(value);
        g_autofree char *part =
            g_markup_printf_escaped(values->by_reader[shown[i]] ? "%s <b>%s %s*</b>" : "%s %s %s",
                                    _(name->label), number, isnan(value) ? "" : _(name->unit));
        g_string_append_printf(markup, "%s%s", i > 0 ? "     " : "", part);
    }
    if (iso_mark_editor_has_edits(self->editor)) {
        g_autofree char *key = g_markup_escape_text(_("* by the reader"), -1);
        g_string_append_printf(markup, "     %s", key);
    }
    gtk_label_set_markup(self->readout, markup->str);
}

static void show_marks(IsoMedianView *self)
{
    const IsoMedianMarks *marks = iso_mark_editor_get_marks(self->editor);
    self->updating = TRUE;
    gtk_toggle_button_set_active(self->mark_buttons[marks->selected], TRUE);
    self->updating = FALSE;

    gboolean missing = isnan(marks->bounds_ms[marks->selected]);
    gtk_widget_set_sensitive(self->earlier, !missing);
    gtk_widget_set_sensitive(self->later, !missing);
    gtk_button_set_label(self->toggle_wave, missing ? _("Add Wave") : _("Remove Wave"));
    gtk_widget_set_sensitive(GTK_WIDGET(self->toggle_wave),
                             iso_mark_editor_can_toggle_wave(self->editor));
    gtk_widget_set_sensitive(self->reset, iso_mark_editor_has_edits(self->editor));
}

static void update(IsoMedianView *self)
{
    if (!iso_mark_editor_has_beat(self->editor)) {
        g_autofree char *reason =
            g_markup_escape_text(iso_median_describe_absence(self->document), -1);
        adw_status_page_set_description(self->absence, reason);
        /* GTK would pass the focus to the header bar, and the next beat would not get it back. */
        if (gtk_widget_get_focus_child(GTK_WIDGET(self)))
            gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
        gtk_stack_set_visible_child_name(self->stack, "absence");
        return;
    }
    const IsoStrip *strip = iso_mark_editor_get_strip(self->editor);
    const GArray *leads = strip->typical->shapes->leads;
    /* Every strip of a record has the same leads; the first entry stands for all. */
    for (guint i = g_list_model_get_n_items(G_LIST_MODEL(self->lead_names)) - 1; i < leads->len;
         i++)
        gtk_string_list_append(self->lead_names, g_array_index(leads, IsoMedianLead, i).name);

    g_autofree char *source =
        iso_strip_describe_source(iso_document_get_record(self->document), strip);
    gtk_label_set_text(self->source, source);
    show_marks(self);
    show_values(self);
    gtk_stack_set_visible_child_name(self->stack, "beat");
    /* The view may have been asked for before there was a beat to take the keys. */
    GtkWidget *view = GTK_WIDGET(self);
    if (gtk_widget_get_mapped(view) && !gtk_root_get_focus(gtk_widget_get_root(view)))
        gtk_widget_grab_focus(view);
}

GtkWidget *iso_median_view_new(IsoDocument *document)
{
    IsoMedianView *self = g_object_new(ISO_TYPE_MEDIAN_VIEW, NULL);
    self->document = g_object_ref(document);
    self->editor = iso_mark_editor_of(document);
    iso_median_canvas_set_document(self->canvas, document);
    gtk_widget_set_visible(GTK_WIDGET(self->stored),
                           iso_document_get_record(document)->stored_median != NULL);
    g_settings_bind(iso_settings("median"), "median-superimposed", self->superimposed, "active",
                    G_SETTINGS_BIND_DEFAULT | G_SETTINGS_BIND_NO_SENSITIVITY);
    g_signal_connect_object(self->editor, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "status-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    apply_look(self);
    update(self);
    return GTK_WIDGET(self);
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(ISO_MEDIAN_VIEW(widget)->canvas));
}

static void dispose(GObject *object)
{
    IsoMedianView *self = ISO_MEDIAN_VIEW(object);
    G_OBJECT_CLASS(iso_median_view_parent_class)->dispose(object);
    g_clear_object(&self->document);
}

static void iso_median_view_class_init(IsoMedianViewClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget->grab_focus = grab_focus;
    widget->focus = iso_access_focus_children;
    g_type_ensure(ISO_TYPE_MEDIAN_CANVAS);
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/median/median-view.ui");
    gtk_widget_class_bind_template_child(widget, IsoMedianView, stack);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, absence);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, canvas);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, side_by_side);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, superimposed);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, lead);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, lead_names);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, stored);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, lower_gain);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, higher_gain);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, source);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, marks);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, earlier);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, later);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, toggle_wave);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, reset);
    gtk_widget_class_bind_template_child(widget, IsoMedianView, readout);
    gtk_widget_class_bind_template_callback(widget, apply_look);
    gtk_widget_class_bind_template_callback(widget, on_gain_clicked);
    gtk_widget_class_bind_template_callback(widget, on_nudge_clicked);
    gtk_widget_class_bind_template_callback(widget, on_toggle_wave_clicked);
    gtk_widget_class_bind_template_callback(widget, on_reset_clicked);
}

static void iso_median_view_init(IsoMedianView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    iso_access_name_drop_down(self->lead);
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
        GtkWidget *button = gtk_toggle_button_new_with_label(_(iso_bound_name(bound)->label));
        self->mark_buttons[bound] = GTK_TOGGLE_BUTTON(button);
        if (bound > 0)
            gtk_toggle_button_set_group(self->mark_buttons[bound], self->mark_buttons[0]);
        gtk_widget_set_focus_on_click(button, FALSE);
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_mark_toggled), self);
        gtk_box_append(self->marks, button);
    }
}
