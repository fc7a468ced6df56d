#include "app/variability/chart.h"

#include "app/tracing/preferences.h"

/* The text of charts, as a share of the interface's. */
#define TEXT_SHARE 0.85
#define DOTS_PER_POINT (96.0 / 72)

struct _IsoSurveyChart {
    GtkDrawingArea parent;
    IsoChartFunc draw;
    IsoSurvey *survey;
};

G_DEFINE_FINAL_TYPE(IsoSurveyChart, iso_survey_chart, GTK_TYPE_DRAWING_AREA)

IsoPlot iso_survey_chart_get_plot(IsoSurveyChart *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const PangoFontDescription *font =
        pango_context_get_font_description(gtk_widget_get_pango_context(widget));
    double size = (double)pango_font_description_get_size(font) / PANGO_SCALE;
    if (!pango_font_description_get_size_is_absolute(font))
        size *= DOTS_PER_POINT;
    return (IsoPlot){
        .palette = iso_tracing_get_palette(),
        .area = {0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)},
        .em = TEXT_SHARE * size,
    };
}

static void draw_chart(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    IsoSurveyChart *self = ISO_SURVEY_CHART(area);
    if (self->survey != NULL)
        self->draw(cr, iso_survey_chart_get_plot(self), self->survey);
}

void iso_survey_chart_show(IsoSurveyChart *self, IsoChartFunc draw, IsoSurvey *survey)
{
    g_clear_pointer(&self->survey, iso_survey_unref);
    self->survey = iso_survey_ref(survey);
    self->draw = draw;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void iso_survey_chart_dispose(GObject *object)
{
    g_clear_pointer(&ISO_SURVEY_CHART(object)->survey, iso_survey_unref);
    G_OBJECT_CLASS(iso_survey_chart_parent_class)->dispose(object);
}

static void iso_survey_chart_class_init(IsoSurveyChartClass *class)
{
    G_OBJECT_CLASS(class)->dispose = iso_survey_chart_dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "surveychart");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void iso_survey_chart_init(IsoSurveyChart *self)
{
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw_chart, NULL, NULL);
    iso_tracing_follow_palette(GTK_WIDGET(self));
}
