/* Means, spreads and straight lines. Too few values give NaN. */
#pragma once

#include <glib.h>
#include <math.h>

/* Welford's running mean and variance; starts zeroed. */
typedef struct {
    double count;
    double mean;
    double squares;
} IsoMoments;

static inline void iso_moments_add(IsoMoments *moments, double value)
{
    double step = value - moments->mean;
    moments->count++;
    moments->mean += step / moments->count;
    moments->squares += step * (value - moments->mean);
}

double iso_moments_mean(const IsoMoments *moments);
/* Divides by one less than the count. */
double iso_moments_sd(const IsoMoments *moments);

/* A least-squares line through points added one by one; starts zeroed. */
typedef struct {
    IsoMoments x;
    IsoMoments y;
    double products;
} IsoLineFit;

void iso_line_fit_add(IsoLineFit *fit, double x, double y);
double iso_line_fit_slope(const IsoLineFit *fit);
double iso_line_fit_at(const IsoLineFit *fit, double x);

/* Takes the least-squares line out of evenly spaced values; there must be two or more. */
void iso_statistics_detrend(double *values, guint count);
/* Sorts the values. */
double iso_statistics_median(double *values, guint count);
