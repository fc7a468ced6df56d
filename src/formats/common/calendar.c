#include "formats/common/calendar.h"

#define LAST_YEAR 9999

static const char *const month_names[] = {"JAN", "FEB", "MAR", "APR", "MAY", "JUN",
                                          "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"};

char *iso_calendar_format_date(int year, int month, int day)
{
    if (year < 1 || year > LAST_YEAR || month < 1 || month > 12 || day < 1 || day > 31 ||
        !g_date_valid_dmy(day, month, year))
        return NULL;
    return g_strdup_printf("%04d-%02d-%02d", year, month, day);
}

char *iso_calendar_format_clock(IsoTime clock_us)
{
    if (clock_us < 0 || clock_us >= ISO_DAY_US)
        return NULL;
    int seconds = clock_us / ISO_SECOND;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if (clock_us % ISO_SECOND != 0) {
        g_string_append_printf(text, ".%06d", (int)(clock_us % ISO_SECOND));
        while (text->str[text->len - 1] == '0')
            g_string_truncate(text, text->len - 1);
    }
    return g_string_free(text, FALSE);
}

/* 0 for anything but digits. */
static int parse_part(const char *text)
{
    guint64 value = 0;
    g_ascii_string_to_unsigned(text, 10, 1, LAST_YEAR, &value, NULL);
    return value;
}

static int parse_month(const char *text)
{
    for (guint i = 0; i < G_N_ELEMENTS(month_names); i++)
        if (g_ascii_strcasecmp(text, month_names[i]) == 0)
            return i + 1;
    return parse_part(text);
}

char *iso_calendar_parse_date(const char *text)
{
    g_auto(GStrv) parts = g_strsplit_set(text, "/.-", 4);
    if (g_strv_length(parts) != 3)
        return NULL;
    int year_at = strlen(parts[0]) == 4 ? 0 : 2;
    if (strlen(parts[year_at]) != 4)
        return NULL;
    return iso_calendar_format_date(parse_part(parts[year_at]), parse_month(parts[1]),
                                    parse_part(parts[2 - year_at]));
}

const char *iso_calendar_month_name(int month)
{
    return month_names[month - 1];
}

void iso_calendar_shift_start(IsoPatient *patient, IsoTime shift_us)
{
    gint64 clock_us;
    if (shift_us == 0 || !iso_patient_get_clock(patient, &clock_us))
        return;
    clock_us += shift_us;
    gint64 days = clock_us / ISO_DAY_US - (clock_us % ISO_DAY_US < 0);
    g_autofree char *clock = iso_calendar_format_clock(clock_us - days * ISO_DAY_US);
    iso_patient_set(patient, ISO_FIELD_RECORDING_TIME, clock, NULL);

    GDate date;
    if (!iso_patient_get_date(patient, ISO_FIELD_RECORDING_DATE, &date))
        return;
    gint64 julian = g_date_get_julian(&date) + days;
    g_autofree char *moved = NULL;
    if (julian > 0 && julian < LAST_YEAR * 366) {
        g_date_set_julian(&date, julian);
        moved = iso_calendar_format_date(g_date_get_year(&date), g_date_get_month(&date),
                                         g_date_get_day(&date));
    }
    if (!moved || !iso_patient_set(patient, ISO_FIELD_RECORDING_DATE, moved, NULL))
        iso_patient_set(patient, ISO_FIELD_RECORDING_DATE, "", NULL);
}
