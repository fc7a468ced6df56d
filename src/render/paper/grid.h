/* ECG paper: 1 mm and 5 mm squares. */
#pragma once

#include "render/paper/palette.h"

#define ISO_GRID_MAJOR_MM 5.0

/* User units must be millimetres. Fills `area` with paper; heavy lines cross at the origin given.
 * The 1 mm lines are left out where the pixels are too coarse for them. */
void iso_grid_draw(cairo_t *cr, const IsoPalette *palette, cairo_rectangle_t area, double origin_x,
                   double origin_y);

/* A pulse of 1 mV with a short foot on each side, `width_mm` wide without them. */
void iso_calibration_pulse_draw(cairo_t *cr, IsoColour colour, double x, double baseline,
                                double width_mm, double gain_mm_mv, double line_width);
