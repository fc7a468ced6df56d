/* The RR histogram and the Poincaré plot. Both have their intervals in milliseconds. */
#pragma once

#include "analysis/episodes/spread.h"
#include "render/holter/frame.h"

IsoPlot iso_rr_histogram_get_plot(const IsoChartFrame *frame, const IsoSpread *spread);
void iso_rr_histogram_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoSpread *spread);

IsoPlot iso_rr_pairs_get_plot(const IsoChartFrame *frame, const IsoSpread *spread);
void iso_rr_pairs_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoSpread *spread);
