/* Strokes the graph of a function straight into pixels. Such a line covers one unbroken span of
 * each column, which makes it several times cheaper than cairo's general stroke. */
#pragma once

#include "render/paper/palette.h"

typedef struct {
    double x;
    double y; /* NaN lifts the pen */
} IsoPoint;

/* With the present source and a round pen. Needs iso_draws_pixels() and points in order of x,
 * which it overwrites. */
void iso_raster_stroke(cairo_t *cr, IsoPoint *points, gsize count, double line_width);
