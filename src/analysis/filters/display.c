#include "analysis/filters/display.h"

#include <glib/gi18n.h>

/* Below the slowest heart rate, so that at zero phase the ST segment keeps its level. */
#define BASELINE_HZ 0.5
#define ORDER 2
/* Covers the drift of the mains; a wider notch rings after each QRS complex. */
#define NOTCH_WIDTH_HZ 1.5

/* The cutoff of one pass that puts two passes 3 dB down at `wanted_hz`. */
static double one_pass_cutoff_hz(double wanted_hz, double rate_hz, gboolean high_pass)
{
    if (wanted_hz >= rate_hz / 2)
        return wanted_hz;

    double ratio = pow(G_SQRT2 - 1, (high_pass ? 1.0 : -1.0) / (2 * ORDER));
    return atan(tan(G_PI * wanted_hz / rate_hz) * ratio) * rate_hz / G_PI;
}

IsoFilter iso_display_filters_design(const IsoDisplayFilters *filters, double rate_hz)
{
    IsoFilter filter = {0};
    if (filters->baseline)
        iso_filter_add_high_pass(&filter, ORDER, one_pass_cutoff_hz(BASELINE_HZ, rate_hz, TRUE),
                                 rate_hz);
    iso_filter_add_notch(&filter, filters->mains_hz, NOTCH_WIDTH_HZ, rate_hz);
    iso_filter_add_low_pass(&filter, ORDER,
                            one_pass_cutoff_hz(filters->low_pass_hz, rate_hz, FALSE), rate_hz);
    return filter;
}

IsoDisplayFilters iso_display_filters_at_rate(IsoDisplayFilters filters, double rate_hz)
{
    double highest_hz = rate_hz / 2;
    return (IsoDisplayFilters){filters.baseline && BASELINE_HZ < highest_hz,
                               filters.mains_hz < highest_hz ? filters.mains_hz : 0,
                               filters.low_pass_hz < highest_hz ? filters.low_pass_hz : 0};
}

char *iso_display_filters_describe(const IsoDisplayFilters *filters)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new_null_terminated(3, g_free, TRUE);
    if (filters->baseline)
        g_ptr_array_add(parts, g_strdup_printf(_("High-pass %g Hz"), BASELINE_HZ));
    if (filters->low_pass_hz > 0)
        g_ptr_array_add(parts, g_strdup_printf(_("Low-pass %d Hz"), filters->low_pass_hz));
    if (filters->mains_hz > 0)
        g_ptr_array_add(parts, g_strdup_printf(_("Mains %d Hz"), filters->mains_hz));
    return parts->len > 0 ? g_strjoinv(" · ", (char **)parts->pdata) : g_strdup(_("Filters off"));
}
