/* Arithmetic on series of floats in which NaN marks an invalid sample. */
#pragma once

#include <glib.h>
#include <math.h>

/* Interpolates between ranks and leaves out NaN; NaN if nothing is left. Reorders `values`. */
double iso_series_quantile(float *values, int count, double fraction);

/* Of the valid samples among first..last, both clamped to the series; NaN if there is none. */
double iso_series_mean(const float *values, int length, int first, int last);
/* The highest valid sample less the lowest among first..last; 0 if there is none. */
double iso_series_range(const float *values, int length, int first, int last);
/* Interpolated at a position in samples; NaN outside the series. */
double iso_series_at(const float *values, int length, double position);

/* Replaces invalid samples by straight lines, and by the nearest value at either end. A series
 * without any valid sample becomes zero. */
void iso_series_bridge(float *values, int length);

/* Band-limited: out[i] is the series at start + i * step. An output is invalid where its nearest
 * input is. */
void iso_series_resample(const float *values, int length, double start, double step, float *out,
                         int count);
