/* Sorting for medians and ranks: rising, and no value may be NaN. */
#pragma once

#include <glib.h>

void iso_floats_sort(float *values, gsize count);
void iso_doubles_sort(double *values, gsize count);
