/* A widget that shows one chart of a survey, in the colours of the present theme. */
#pragma once

#include <gtk/gtk.h>

#include "render/variability/charts.h"

#define ISO_TYPE_SURVEY_CHART (iso_survey_chart_get_type())
G_DECLARE_FINAL_TYPE(IsoSurveyChart, iso_survey_chart, ISO, SURVEY_CHART, GtkDrawingArea)

void iso_survey_chart_show(IsoSurveyChart *self, IsoChartFunc draw, IsoSurvey *survey);
/* The area and the size of text that the chart is drawn with. */
IsoPlot iso_survey_chart_get_plot(IsoSurveyChart *self);
