/* Differences between our values and reference values. */
#pragma once

#include <glib.h>

typedef struct {
    double mean;
    double sd; /* of the population */
} Spread;

/* A list of doubles. */
GArray *errors_new(void);
/* After leaving out the share `trimmed` that lies farthest from the mean. */
Spread errors_summarise(const GArray *errors, double trimmed);
