/* Decimal numbers in text, and their conversion to the integers that a channel stores. */
#pragma once

#include <glib.h>

/* Reads all of start..end as one finite number. `decimals` gets the places that it needs. */
gboolean iso_scan_decimal(const char *start, const char *end, char decimal_mark, double *value,
                          int *decimals);

/* Whether start..end is a usual spelling of "no value", such as NaN or #N/A, or is empty. */
gboolean iso_is_missing_value(const char *start, const char *end);

/* Gives samples, from g_malloc(), such that value = (sample - zero) * step; NaN becomes invalid.
 * Exact whenever 32 bits allow it. Integers that fit stay as they are. `zero` may be NULL, and is
 * then 0. */
gint32 *iso_quantise(const double *values, gsize count, int decimals, double *step, double *zero);
