#include "analysis/variability/statistics.h"

#include "base/order.h"

double iso_moments_mean(const IsoMoments *moments)
{
    return moments->count > 0 ? moments->mean : NAN;
}

double iso_moments_sd(const IsoMoments *moments)
{
    return moments->count > 1 ? sqrt(moments->squares / (moments->count - 1)) : NAN;
}

void iso_line_fit_add(IsoLineFit *fit, double x, double y)
{
    double x_step = x - fit->x.mean;
    iso_moments_add(&fit->x, x);
    iso_moments_add(&fit->y, y);
    fit->products += x_step * (y - fit->y.mean);
}

double iso_line_fit_slope(const IsoLineFit *fit)
{
    return fit->x.squares > 0 ? fit->products / fit->x.squares : NAN;
}

double iso_line_fit_at(const IsoLineFit *fit, double x)
{
    return fit->y.mean + iso_line_fit_slope(fit) * (x - fit->x.mean);
}

void iso_statistics_detrend(double *values, guint count)
{
    double centre = (count - 1) / 2.0;
    double sum = 0;
    double moment = 0;
    for (guint i = 0; i < count; i++) {
        sum += values[i];
        moment += (i - centre) * values[i];
    }
    double mean = sum / count;
    double slope = moment * 12 / (count * ((double)count * count - 1));
    for (guint i = 0; i < count; i++)
        values[i] -= mean + slope * (i - centre);
}

double iso_statistics_median(double *values, guint count)
{
    if (count == 0)
        return NAN;
    iso_doubles_sort(values, count);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}
