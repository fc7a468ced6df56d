/* Median beats on paper, enlarged as far as the area allows. */
#pragma once

#include "analysis/waves/typical-beat.h"
#include "render/paper/palette.h"

/* All but `beat` may be zeroed. Bounds are ISO_BOUND_COUNT times from the start of their beat. */
typedef struct {
    const IsoMedianBeat *beat;
    const double *bounds_ms;     /* they decide which part of the beat is shown */
    const IsoTypicalLead *leads; /* says which leads are not calibrated */
    gboolean superimposed;
    const IsoMedianLead *emphasised; /* the one of its leads to stand out among superimposed ones */
    int gain_steps;                  /* doublings of the gain that fits */
    double em_mm;                    /* the size of text; 3 */

    /* Drawn in the palette's other_trace, matched by lead name and aligned on the QRS. */
    const IsoMedianBeat *other;
    const double *other_bounds_ms;
    const char *other_caption; /* printed in that colour */
} IsoMedianPlot;

/* The five global marks, drawn over a plot. */
typedef struct {
    double bounds_ms[ISO_BOUND_COUNT];
    gboolean by_reader[ISO_BOUND_COUNT];
    int selected; /* an IsoBound, or -1 */
} IsoMedianMarks;

/* User units must be millimetres. Shows speed, gain and a bar of known voltage. `marks` may be
 * NULL. */
void iso_median_plot_draw(cairo_t *cr, const IsoPalette *palette, const IsoMedianPlot *plot,
                          const IsoMedianMarks *marks, cairo_rectangle_t area);
