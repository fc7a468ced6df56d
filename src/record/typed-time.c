#include "record/typed-time.h"

#include "base/text.h"

gboolean iso_record_parse_time(const IsoRecord *record, const char *text, IsoTime near_us,
                               IsoTime *time_us)
{
    g_auto(GStrv) parts = g_strsplit(text, ":", 3);
    guint count = g_strv_length(parts);
    double seconds = 0;
    for (guint i = 0; i < count; i++) {
        double value = 0;
        if (!iso_parse_number(parts[i], &value) || value < 0 || (i > 0 && value >= 60))
            return FALSE;
        seconds += count == 1 ? value : value * pow(60, 2 - (int)i);
    }
    *time_us = iso_time_from_s(seconds);

    gint64 clock_us = 0;
    if (count > 1 && iso_patient_get_clock(iso_record_get_patient(record), &clock_us)) {
        /* The second in which the record starts counts as inside it. */
        *time_us -= clock_us;
        *time_us = MAX(0, *time_us <= -ISO_SECOND ? *time_us + ISO_DAY_US : *time_us);
        while (*time_us + ISO_DAY_US <= record->duration_us && *time_us + ISO_DAY_US / 2 < near_us)
            *time_us += ISO_DAY_US;
    }
    return count > 0 && *time_us <= record->duration_us;
}
