/* Two axes and what is drawn between them. Lengths are user units, so that one plot serves the
 * screen in pixels and a page in millimetres. */
#pragma once

#include "render/paper/label.h"
#include "render/plot/axis.h"

/* A plain value: the places below need no cairo context, and so serve the pointer too. */
typedef struct {
    const IsoPalette *palette;
    cairo_rectangle_t area; /* with ticks and titles */
    double em;              /* the size of text, which also sets margins and the width of lines */
    IsoAxis x, y;           /* the title of y stands above the plot, as its heading */
    gboolean square;        /* keeps the body as high as it is wide */
} IsoPlot;

/* Left of the body, in em. */
#define ISO_PLOT_LEFT_EM 3.8

cairo_rectangle_t iso_plot_get_body(const IsoPlot *plot);
double iso_plot_x_of(const IsoPlot *plot, double value);
double iso_plot_y_of(const IsoPlot *plot, double value);
double iso_plot_value_at_x(const IsoPlot *plot, double x);
double iso_plot_value_at_y(const IsoPlot *plot, double y);

/* Rules, ticks and titles. Draw it first. */
void iso_plot_draw_axes(cairo_t *cr, const IsoPlot *plot);

/* All below take values and are clipped to the body. NaN leaves a gap. */
void iso_plot_draw_line(cairo_t *cr, const IsoPlot *plot, const double *xs, const double *ys,
                        gsize count, IsoColour colour);
/* The area between two lines. */
void iso_plot_draw_band(cairo_t *cr, const IsoPlot *plot, const double *xs, const double *lows,
                        const double *highs, gsize count, IsoColour colour);
void iso_plot_draw_points(cairo_t *cr, const IsoPlot *plot, const double *xs, const double *ys,
                          gsize count, double radius_em, IsoColour colour);
/* A bar, a shaded range or a cell, at least a hairline wide and high. Infinite bounds reach the
 * body's edge. */
void iso_plot_draw_box(cairo_t *cr, const IsoPlot *plot, double x0, double x1, double y0, double y1,
                       IsoColour colour);

/* Names in their colours, above the body at its right. */
void iso_plot_draw_legend(cairo_t *cr, const IsoPlot *plot, const char *const *names,
                          const IsoColour *colours, gsize count);
