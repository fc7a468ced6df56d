/* Rounding that weighs each value's error against the bits of its first difference. */
#pragma once

#include <glib.h>

/* `sizes` gives the samples that each value stands for, or is NULL for one each. `bit_price` is the
 * summed squared error, in squared steps, that saving one bit is worth. Gives about the bits. */
double iso_scp_quantise(const double *values, const guint8 *sizes, gsize count, double step,
                        double bit_price, gint32 *out);
