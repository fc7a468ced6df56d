/* Evenly spaced values as a line. However few pixels there are, every peak keeps its height. */
#pragma once

#include "render/paper/palette.h"

/* The pen of a printed ECG. */
#define ISO_TRACE_LINE_MM 0.25

/* Value n lies at (x + n * step, baseline - values[n] * gain) in user units. NaN lifts the pen. */
typedef struct {
    const float *values;
    gsize count;
    double x;
    double step;
    double baseline;
    double gain;
    double line_width;
    IsoColour colour;
} IsoTrace;

/* Draws what lies within the clip. Several times faster on an image surface than on any other. */
void iso_trace_draw(cairo_t *cr, const IsoTrace *trace);

/* The level to centre the values on: about their median, and 0 if none is valid. */
double iso_trace_find_centre(const float *values, gsize count);
