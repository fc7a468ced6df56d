/* Rate, events and intervals against time. */
#pragma once

#include "analysis/episodes/summary.h"
#include "render/holter/frame.h"

/* The mean rate in the band of its extremes, under one lane for each family of episodes. */
void iso_trend_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoHolterSummary *summary,
                    IsoSpan span);
/* The plot of the rate in it, for turning places into times. */
IsoPlot iso_trend_get_plot(const IsoChartFrame *frame, const IsoHolterSummary *summary,
                           IsoSpan span);
/* The index of the episode that a lane shows at this place, or -1. */
int iso_trend_find_episode(const IsoChartFrame *frame, const IsoHolterSummary *summary,
                           IsoSpan span, double x, double y);

/* Bars of the ventricular or the supraventricular beats (an IsoBeatClass) in each hour. */
void iso_ectopy_bars_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoHolterSummary *summary,
                          char label);

/* Each interval of a short span as a point in the colour of its beat, with `marked` shaded. */
void iso_tachogram_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoHolter *holter,
                        IsoSpan span, IsoSpan marked);
IsoPlot iso_tachogram_get_plot(const IsoChartFrame *frame, const IsoHolter *holter, IsoSpan span);
