/* Plain text in any script, through Pango. Lengths are in the present user units, so the same
 * calls serve a plot in pixels and a page in millimetres. */
#pragma once

#include "render/paper/palette.h"

typedef enum {
    ISO_ALIGN_LEFT,
    ISO_ALIGN_CENTRE,
    ISO_ALIGN_RIGHT,
} IsoAlign;

typedef struct {
    double size; /* of the em; a line is about 1.2 times as high */
    IsoColour colour;
    IsoAlign align; /* the edge of the text that lies at x */
    gboolean bold;
    gboolean middle;   /* y is the middle of the text, not its top */
    double max_width;  /* wraps there; 0 never wraps */
    int max_lines;     /* with max_width: ends in an ellipsis after so many; 0 for any number */
    IsoColour backing; /* filled behind the text unless zeroed */
} IsoLabelStyle;

/* All of these return the area that the text covers. */
cairo_rectangle_t iso_label_draw(cairo_t *cr, double x, double y, const IsoLabelStyle *style,
                                 const char *text);
cairo_rectangle_t iso_label_printf(cairo_t *cr, double x, double y, const IsoLabelStyle *style,
                                   const char *format, ...) G_GNUC_PRINTF(5, 6);
cairo_rectangle_t iso_label_measure(cairo_t *cr, const IsoLabelStyle *style, const char *text);
/* On one line within the style's max_width. A longer text gets smaller, down to `smallest_size`,
 * before it is cut. */
cairo_rectangle_t iso_label_draw_fitted(cairo_t *cr, double x, double y, IsoLabelStyle style,
                                        double smallest_size, const char *text);
