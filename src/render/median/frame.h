/* Where each lead and each moment of a median plot lies. Lengths are in millimetres. */
#pragma once

#include "render/median/plot.h"

#define ISO_MEDIAN_MOST_ROWS 32

typedef struct {
    cairo_rectangle_t traces; /* without the lines of text above and below */
    double em_mm;
    int rows; /* leads fill the columns one after the other */
    int columns;
    double column_width;
    double first_ms; /* at the left of every column */
    double speed_mm_s;
    double gain_mm_mv;
    double tops[ISO_MEDIAN_MOST_ROWS];
    double baselines[ISO_MEDIAN_MOST_ROWS];
    double other_shift_ms; /* added to a time of the other beat, it gives one of this beat */
} IsoMedianFrame;

IsoMedianFrame iso_median_frame_fit(const IsoMedianPlot *plot, cairo_rectangle_t area);

double iso_median_frame_x(const IsoMedianFrame *frame, int column, double time_ms);
double iso_median_frame_ms(const IsoMedianFrame *frame, int column, double x);
/* The nearest one. */
int iso_median_frame_column_at(const IsoMedianFrame *frame, double x);

/* The other beat's values for a lead of the plot, and their isoelectric level; NULL if it lacks
 * the lead, or if this one is not in millivolts. */
const float *iso_median_frame_other(const IsoMedianFrame *frame, const IsoMedianPlot *plot,
                                    guint lead, double *level_mv);
