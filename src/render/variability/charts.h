/* The charts of the Variability view and report. */
#pragma once

#include "analysis/variability/survey.h"
#include "render/plot/plot.h"

/* `plot` gives the palette, the area and the size of text; each chart sets its own axes. */
typedef void (*IsoChartFunc)(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey);

void iso_chart_stress_gauge(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey);
/* Over the whole record, with the analysed span marked. */
void iso_chart_stress_trend(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey);
/* The time that the stress trend shows at `x`, inside the record. */
IsoTime iso_chart_stress_trend_time_at(IsoPlot plot, const IsoSurvey *survey, double x);

void iso_chart_spectrum(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey);
/* Short range against long, with the healthy regions. */
void iso_chart_lambda_map(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey);
void iso_chart_big_lambda_map(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey);

/* These two show the analysed span. */
void iso_chart_pressure(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey);
void iso_chart_transit(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey);

/* For the charts themselves: says in the middle of the plot why it is empty. */
void iso_chart_draw_reason(cairo_t *cr, const IsoPlot *plot, const char *reason);
/* A horizontal axis of the record's clock. */
IsoAxis iso_chart_time_axis(const IsoSurvey *survey, IsoSpan span);
