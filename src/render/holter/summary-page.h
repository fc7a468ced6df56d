/* The first page of a Holter report. */
#pragma once

#include "analysis/episodes/summary.h"
#include "render/holter/frame.h"

/* The figures, the thresholds behind them and the trend of the whole recording. */
void iso_holter_summary_page_draw(cairo_t *cr, const IsoChartFrame *frame,
                                  const IsoHolterSummary *summary);
