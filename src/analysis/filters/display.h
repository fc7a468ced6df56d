/* The filters that a reader may switch on for the paper. They never change stored samples. */
#pragma once

#include "analysis/filters/filter.h"

/* Zeroed, all are off. */
typedef struct {
    gboolean baseline;
    int mains_hz;
    int low_pass_hz;
} IsoDisplayFilters;

/* To be applied at zero phase, where it is 3 dB down at the stated frequencies. A filter that the
 * rate cannot hold is left out. */
IsoFilter iso_display_filters_design(const IsoDisplayFilters *filters, double rate_hz);
/* Those of them that the rate can hold. */
IsoDisplayFilters iso_display_filters_at_rate(IsoDisplayFilters filters, double rate_hz);
/* Translated, as the paper prints it. */
char *iso_display_filters_describe(const IsoDisplayFilters *filters);
