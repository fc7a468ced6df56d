#include "app/variability/cards.h"

#include <glib/gi18n.h>

#include "app/variability/cuff-editor.h"
#include "render/variability/tables.h"
#include "render/variability/wording.h"

/* Reasons wrap at this width, so that they do not squeeze the charts. */
#define CELL_WIDTH_CHARS 18

struct _IsoSurveyCards {
    GtkBox parent;

    GtkLabel *fibrillation;
    GtkLabel *baselines;
    IsoSurveyChart *gauge;
    IsoSurveyChart *trend;

    GtkGrid *time_domain;
    GtkGrid *spectral;
    IsoSurveyChart *spectrum;
    GtkLabel *intervals;
    GtkLabel *method;

    GtkGrid *natural_time;
    GtkLabel *verdict;
    IsoSurveyChart *lambda_map;
    IsoSurveyChart *big_lambda_map;

    GtkWidget *pressure_card;
    GtkWidget *method_choice;
    GtkLabel *method_name;
    IsoCuffEditor *cuff_editor;
    IsoSurveyChart *pressure;
    GtkLabel *pressure_summary;

    GtkWidget *transit_card;
    IsoSurveyChart *transit;
    GtkLabel *transit_summary;
};

G_DEFINE_FINAL_TYPE(IsoSurveyCards, iso_survey_cards, GTK_TYPE_BOX)

/* Takes `text`; NULL hides the label. */
static void show_text(GtkLabel *label, char *text)
{
    gtk_label_set_text(label, text != NULL ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(label), text != NULL);
    g_free(text);
}

/* Takes the table. */
static void show_table(GtkGrid *grid, IsoTextTable table)
{
    GtkWidget *old;
    while ((old = gtk_widget_get_first_child(GTK_WIDGET(grid))) != NULL)
        gtk_grid_remove(grid, old);
    for (guint i = 0; i < table.cells->len; i++) {
        int column = (int)(i % table.columns);
        int row = (int)(i / table.columns);
        const char *text = table.cells->pdata[i];
        if (*text == '\0')
            continue;
        gboolean is_reason = row > 0 && column > 0 && g_unichar_isalpha(g_utf8_get_char(text));
        GtkWidget *cell =
            g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", column > 0 ? 1.0 : 0.0, "hexpand",
                         column == 0, "wrap", is_reason, "justify", GTK_JUSTIFY_RIGHT,
                         "max-width-chars", is_reason ? CELL_WIDTH_CHARS : -1, NULL);
        gtk_widget_add_css_class(cell, row == 0 ? "caption-heading" : "numeric");
        if (is_reason) {
            gtk_widget_add_css_class(cell, "caption");
            gtk_widget_add_css_class(cell, "dim-label");
        }
        /* A heading may run on over an empty one beside it. */
        gboolean wide = i == 0 && *(const char *)table.cells->pdata[1] == '\0';
        gtk_grid_attach(grid, cell, column, row, wide ? 2 : 1, 1);
    }
    iso_text_table_clear(&table);
}

static void show_stress(IsoSurveyCards *self, IsoSurvey *survey)
{
    g_autofree char *score = iso_wording_measure(survey->variability, ISO_HRV_STRESS);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->gauge), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   score, -1);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->gauge), score);
    show_text(self->baselines, iso_wording_baselines(&survey->variability->options.baselines));
    iso_survey_chart_show(self->gauge, iso_chart_stress_gauge, survey);
    iso_survey_chart_show(self->trend, iso_chart_stress_trend, survey);
}

static void show_variability(IsoSurveyCards *self, IsoSurvey *survey)
{
    const IsoVariability *variability = survey->variability;
    show_text(self->fibrillation,
              iso_survey_leaves_sinus_rhythm(survey) ? iso_wording_fibrillation(survey) : NULL);
    show_table(self->time_domain, iso_table_time_domain(variability));
    show_table(self->spectral, iso_table_spectrum_and_shape(variability));
    iso_survey_chart_show(self->spectrum, iso_chart_spectrum, survey);
    show_text(self->intervals, iso_wording_intervals(&variability->intervals));
    show_text(self->method, iso_wording_method(variability));

    show_table(self->natural_time, iso_table_natural_time(variability));
    show_text(self->verdict, iso_wording_natural_time(variability));
    iso_survey_chart_show(self->lambda_map, iso_chart_lambda_map, survey);
    iso_survey_chart_show(self->big_lambda_map, iso_chart_big_lambda_map, survey);
}

static void show_pulse(IsoSurveyCards *self, IsoSurvey *survey)
{
    gtk_widget_set_visible(self->transit_card, survey->transits != NULL);
    if (survey->transits != NULL) {
        iso_survey_chart_show(self->transit, iso_chart_transit, survey);
        show_text(self->transit_summary, iso_wording_transit(survey));
    }
    if (survey->method == ISO_PRESSURE_METHOD_COUNT)
        return;
    gboolean has_choice = gtk_widget_get_visible(self->method_choice);
    show_text(self->method_name,
              has_choice ? NULL : g_strdup(iso_pressure_method_name(survey->method)));
    iso_survey_chart_show(self->pressure, iso_chart_pressure, survey);
    show_text(self->pressure_summary,
              survey->pressure != NULL
                  ? iso_wording_pressure(survey->pressure, survey->variability->options.span)
                  : NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->pressure),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   survey->pressure != NULL ? "" : survey->pressure_problem, -1);
}

void iso_survey_cards_show(IsoSurveyCards *self, IsoSurvey *survey)
{
    show_stress(self, survey);
    show_variability(self, survey);
    show_pulse(self, survey);
}

void iso_survey_cards_set_document(IsoSurveyCards *self, IsoDocument *document)
{
    const IsoRecord *record = iso_document_get_record(document);
    gboolean by_impedance = iso_survey_offers_method(record, ISO_PRESSURE_IMPEDANCE);
    gboolean by_transit = iso_survey_offers_method(record, ISO_PRESSURE_TRANSIT);
    gtk_widget_set_visible(self->pressure_card, by_impedance || by_transit);
    gtk_widget_set_visible(self->method_choice, by_impedance && by_transit);
    iso_cuff_editor_set_document(self->cuff_editor, document);
}

IsoSurveyChart *iso_survey_cards_get_trend(IsoSurveyCards *self)
{
    return self->trend;
}

/* Cards that were never shown have no place until the next frame. */
static gboolean scroll_to_card(GtkWidget *card, GdkFrameClock *clock, gpointer data)
{
    GtkWidget *cards = gtk_widget_get_parent(card);
    graphene_rect_t bounds;
    if (gtk_widget_get_height(card) == 0 || !gtk_widget_compute_bounds(card, cards, &bounds))
        return G_SOURCE_CONTINUE;
    GtkScrollable *viewport = GTK_SCROLLABLE(gtk_widget_get_parent(cards));
    gtk_adjustment_set_value(gtk_scrollable_get_vadjustment(viewport), bounds.origin.y);
    return G_SOURCE_REMOVE;
}

void iso_survey_cards_begin_cuff(IsoSurveyCards *self)
{
    iso_cuff_editor_begin(self->cuff_editor);
    gtk_widget_add_tick_callback(self->pressure_card, scroll_to_card, NULL, NULL);
}

static void iso_survey_cards_class_init(IsoSurveyCardsClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    g_type_ensure(ISO_TYPE_SURVEY_CHART);
    g_type_ensure(ISO_TYPE_CUFF_EDITOR);
    gtk_widget_class_set_template_from_resource(widget,
                                                "/org/isoline/Isoline/variability/cards.ui");
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, fibrillation);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, baselines);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, gauge);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, trend);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, time_domain);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, spectral);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, spectrum);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, intervals);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, method);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, natural_time);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, verdict);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, lambda_map);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, big_lambda_map);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, pressure_card);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, method_choice);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, method_name);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, cuff_editor);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, pressure);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, pressure_summary);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, transit_card);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, transit);
    gtk_widget_class_bind_template_child(widget, IsoSurveyCards, transit_summary);
}

static void iso_survey_cards_init(IsoSurveyCards *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
