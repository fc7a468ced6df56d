/* Where and how a Holter chart is drawn: in pixels on screen, in millimetres on paper. */
#pragma once

#include "render/plot/plot.h"

typedef struct {
    const IsoPalette *palette;
    cairo_rectangle_t area;
    double em; /* the size of text */
} IsoChartFrame;

static inline IsoPlot iso_chart_frame_get_plot(const IsoChartFrame *frame, IsoAxis x, IsoAxis y)
{
    return (IsoPlot){frame->palette, frame->area, frame->em, x, y};
}

static inline IsoAxis iso_time_axis(const IsoRecord *record, IsoSpan span)
{
    return (IsoAxis){iso_time_to_s(span.start_us),
                     iso_time_to_s(MAX(span.end_us, span.start_us + 1)), .clock = record};
}
