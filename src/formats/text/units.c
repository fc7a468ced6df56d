#include "formats/text/units.h"

gboolean iso_is_unit_key(const char *key)
{
    return g_ascii_strcasecmp(key, "unit") == 0 || g_ascii_strcasecmp(key, "units") == 0 ||
           g_ascii_strcasecmp(key, "einheit") == 0;
}

const char *iso_common_unit_for(IsoSignalKind kind, const char *common)
{
    gboolean may_be_ecg = kind == ISO_SIGNAL_ECG || kind == ISO_SIGNAL_UNKNOWN;
    return may_be_ecg || iso_unit_to_mv(common) == 0 ? common : NULL;
}

double iso_unit_to_seconds(const char *unit)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {
        {"s", 1},
        {"sec", 1},
        {"secs", 1},
        {"second", 1},
        {"seconds", 1},
        {"ms", 1e-3},
        {"msec", 1e-3},
        {"millis", 1e-3},
        {"us", 1e-6},
        {"µs", 1e-6},
        {"milliseconds", 1e-3},
        {"μs", 1e-6},
        {"usec", 1e-6},
        {"microseconds", 1e-6},
        {"ns", 1e-9},
        {"min", 60},
        {"minutes", 60},
        {"h", 3600},
        {"hours", 3600},
    };

    for (gsize i = 0; unit && i < G_N_ELEMENTS(units); i++) {
        if (g_ascii_strcasecmp(unit, units[i].name) == 0)
            return units[i].seconds;
    }
    return 0;
}

double iso_rate_from_interval(double interval_s)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.12g", 1 / interval_s), NULL);
}
