#include "render/plot/axis.h"

#include <glib/gi18n.h>

#define DAY_S 86400.0

/* The smallest of 1, 2 or 5 times a power of ten that is no less than `least`. */
static double round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    double digit = least / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static double round_time_step(double least_s)
{
    static const double steps_s[] = {1,   2,   5,    10,   15,   30,    60,    120,  300,
                                     600, 900, 1800, 3600, 7200, 10800, 21600, 43200};
    for (gsize i = 0; i < G_N_ELEMENTS(steps_s); i++) {
        if (steps_s[i] >= least_s)
            return steps_s[i];
    }
    return DAY_S * ceil(least_s / DAY_S);
}

void iso_axis_round(IsoAxis *axis)
{
    if (!isfinite(axis->low) || !isfinite(axis->high))
        axis->low = axis->high = axis->logarithmic ? 1 : 0;
    if (axis->high <= axis->low)
        axis->high = axis->low + MAX(1, fabs(axis->low) / 10);

    if (axis->logarithmic) {
        axis->low = pow(10, floor(log10(axis->low)));
        axis->high = pow(10, ceil(log10(axis->high)));
        return;
    }
    double step = round_step(MAX((axis->high - axis->low) / 10, axis->whole ? 1 : 0));
    axis->low = step * floor(axis->low / step);
    axis->high = step * ceil(axis->high / step);
}

double iso_axis_share_of(const IsoAxis *axis, double value)
{
    if (axis->logarithmic)
        return log(MAX(value, G_MINDOUBLE) / axis->low) / log(axis->high / axis->low);
    return (value - axis->low) / (axis->high - axis->low);
}

double iso_axis_value_at(const IsoAxis *axis, double share)
{
    if (axis->logarithmic)
        return axis->low * pow(axis->high / axis->low, share);
    return axis->low + share * (axis->high - axis->low);
}

static void write_time(IsoTick *tick, double clock_s, double step_s, gboolean wraps)
{
    long long seconds = llround(tick->value + clock_s);
    long long hours = wraps ? seconds / 3600 % 24 : seconds / 3600;
    int length = g_snprintf(tick->text, sizeof tick->text, wraps ? "%02lld:%02lld" : "%lld:%02lld",
                            hours, seconds / 60 % 60);
    /* Without a clock, "0:05" could be minutes and seconds. */
    if (step_s < 60 || !wraps)
        g_snprintf(tick->text + length, sizeof tick->text - length, ":%02lld", seconds % 60);
}

static void add_decades(const IsoAxis *axis, int most, GArray *ticks)
{
    int first = (int)ceil(log10(axis->low) - 1e-9);
    int last = (int)floor(log10(axis->high) + 1e-9);

    for (int power = first; power <= last; power += (last - first) / (most + 1) + 1) {
        IsoTick tick = {pow(10, power)};
        if (power >= 4)
            g_snprintf(tick.text, sizeof tick.text, "%gk", tick.value / 1000);
        else
            g_snprintf(tick.text, sizeof tick.text, "%g", tick.value);
        g_array_append_val(ticks, tick);
    }
}

GArray *iso_axis_list_ticks(const IsoAxis *axis, int most)
{
    GArray *ticks = g_array_new(FALSE, FALSE, sizeof(IsoTick));
    double least = (axis->high - axis->low) / MAX(most, 1);
    if (!isfinite(least) || least <= 0 || (axis->logarithmic && axis->low <= 0))
        return ticks;
    if (axis->logarithmic) {
        add_decades(axis, MAX(most, 1), ticks);
        return ticks;
    }

    gint64 clock_us = 0;
    gboolean has_clock =
        axis->clock && iso_patient_get_clock(iso_record_get_patient(axis->clock), &clock_us);
    double clock_s = has_clock ? iso_time_to_s(clock_us) : 0;
    double step =
        axis->clock ? round_time_step(least) : round_step(MAX(least, axis->whole ? 1 : 0));
    double first = ceil((axis->low + clock_s) / step - 1e-9);

    for (int i = 0; i <= most + 1; i++) {
        IsoTick tick = {(first + i) * step - clock_s};
        if (tick.value > axis->high + step * 1e-9)
            break;
        double day = (first + i) * step / DAY_S;
        if (has_clock && axis->clock->duration_us > iso_time_from_s(DAY_S) && day == floor(day))
            g_snprintf(tick.text, sizeof tick.text, _("Day %d"), (int)day + 1);
        else if (axis->clock)
            write_time(&tick, clock_s, step, has_clock);
        else
            g_snprintf(tick.text, sizeof tick.text, "%.8g", tick.value + 0.0);
        g_array_append_val(ticks, tick);
    }
    return ticks;
}
