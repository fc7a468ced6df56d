#include "analysis/variability/dfa.h"

#include "analysis/variability/statistics.h"

#define FEWEST_BOXES 4

static double fluctuation_ms(IsoIntervalSlice nn, guint box)
{
    g_autofree double *profile_ms = g_new(double, box);
    guint used = nn.count - nn.count % box;
    double squares = 0;
    for (guint first = 0; first < used; first += box) {
        /* Detrending removes any mean and offset, so each box can be summed by itself. */
        double sum_ms = 0;
        for (guint i = 0; i < box; i++) {
            sum_ms += iso_interval_ms(&nn.items[first + i]);
            profile_ms[i] = sum_ms;
        }
        iso_statistics_detrend(profile_ms, box);
        for (guint i = 0; i < box; i++)
            squares += profile_ms[i] * profile_ms[i];
    }
    return sqrt(squares / used);
}

double iso_dfa_exponent(IsoIntervalSlice nn, guint smallest_box, guint largest_box)
{
    if (nn.count < FEWEST_BOXES * largest_box || !iso_intervals_vary(nn))
        return NAN;
    IsoLineFit fit = {0};
    for (guint box = smallest_box; box <= largest_box; box++)
        iso_line_fit_add(&fit, log(box), log(fluctuation_ms(nn, box)));
    return iso_line_fit_slope(&fit);
}
