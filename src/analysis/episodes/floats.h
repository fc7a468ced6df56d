/* Sorting for medians and ranks. */
#pragma once

#include <glib.h>

/* Rising; none may be NaN. */
void iso_floats_sort(float *values, gsize count);
