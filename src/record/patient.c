#include "record/patient.h"

#include <glib/gi18n.h>
#include <math.h>

#define DAYS_PER_YEAR 365.25
/* Nobody has lived longer than 122 years. */
#define OLDEST_YEARS 125

struct IsoPatient {
    char *values[ISO_FIELD_COUNT];
};

IsoPatient *iso_patient_new(void)
{
    return g_atomic_rc_box_new0(IsoPatient);
}

IsoPatient *iso_patient_copy(const IsoPatient *patient)
{
    IsoPatient *copy = iso_patient_new();
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        copy->values[field] = g_strdup(patient->values[field]);
    return copy;
}

IsoPatient *iso_patient_ref(IsoPatient *patient)
{
    return g_atomic_rc_box_acquire(patient);
}

static void clear_patient(gpointer data)
{
    IsoPatient *patient = data;
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        g_free(patient->values[field]);
}

void iso_patient_unref(IsoPatient *patient)
{
    g_atomic_rc_box_release_full(patient, clear_patient);
}

const char *iso_patient_get(const IsoPatient *patient, IsoField field)
{
    return patient->values[field];
}

double iso_patient_get_number(const IsoPatient *patient, IsoField field)
{
    return patient->values[field] ? g_ascii_strtod(patient->values[field], NULL) : NAN;
}

gboolean iso_patient_set(IsoPatient *patient, IsoField field, const char *text, GError **error)
{
    char *canonical = NULL;
    if (!iso_field_parse(field, text, &canonical, error))
        return FALSE;
    g_free(patient->values[field]);
    patient->values[field] = canonical;
    return TRUE;
}

gboolean iso_patient_field_equal(const IsoPatient *a, const IsoPatient *b, IsoField field)
{
    return g_strcmp0(a->values[field], b->values[field]) == 0;
}

/* The number at this offset of a canonical date or time. */
static int part_at(const char *text, int offset)
{
    return (int)g_ascii_strtoll(text + offset, NULL, 10);
}

gboolean iso_patient_get_date(const IsoPatient *patient, IsoField field, GDate *date)
{
    const char *text = patient->values[field];
    g_date_clear(date, 1);
    if (!text)
        return FALSE;
    g_date_set_dmy(date, part_at(text, 8), part_at(text, 5), part_at(text, 0));
    return TRUE;
}

/* Exactly whole on a birthday; negative if born after the recording; NaN without both dates. */
static double age_from_dates(const IsoPatient *patient)
{
    GDate birthday;
    GDate recorded;
    if (!iso_patient_get_date(patient, ISO_FIELD_BIRTH_DATE, &birthday) ||
        !iso_patient_get_date(patient, ISO_FIELD_RECORDING_DATE, &recorded))
        return NAN;
    if (g_date_compare(&birthday, &recorded) > 0)
        return -1;
    gboolean birthday_ahead = strcmp(patient->values[ISO_FIELD_RECORDING_DATE] + 5,
                                     patient->values[ISO_FIELD_BIRTH_DATE] + 5) < 0;
    int years = g_date_get_year(&recorded) - g_date_get_year(&birthday) - birthday_ahead;
    g_date_add_years(&birthday, years);
    return years + g_date_days_between(&birthday, &recorded) / DAYS_PER_YEAR;
}

static double stated_age(const IsoPatient *patient)
{
    const char *unit = patient->values[ISO_FIELD_AGE_UNIT];
    double per_year = !g_strcmp0(unit, "months")  ? 12
                      : !g_strcmp0(unit, "weeks") ? DAYS_PER_YEAR / 7
                      : !g_strcmp0(unit, "days")  ? DAYS_PER_YEAR
                      : !g_strcmp0(unit, "hours") ? DAYS_PER_YEAR * 24
                                                  : 1;
    return iso_patient_get_number(patient, ISO_FIELD_AGE) / per_year;
}

double iso_patient_age_years(const IsoPatient *patient)
{
    double years = age_from_dates(patient);
    if (!(years >= 0 && years <= OLDEST_YEARS))
        years = stated_age(patient);
    return years <= OLDEST_YEARS ? years : NAN;
}

char *iso_patient_format_name(const IsoPatient *patient)
{
    const char *last = patient->values[ISO_FIELD_LAST_NAME];
    const char *second = patient->values[ISO_FIELD_SECOND_LAST_NAME];
    const char *first = patient->values[ISO_FIELD_FIRST_NAME];
    g_autofree char *family =
        last && second ? g_strjoin(" ", last, second, NULL) : g_strdup(last ? last : second);
    if (family && first)
        return g_strjoin(", ", family, first, NULL);
    return g_strdup(family ? family : first);
}

char *iso_patient_format_age(const IsoPatient *patient)
{
    double years = iso_patient_age_years(patient);
    if (isnan(years))
        return NULL;
    /* "0 years" stated in a file says no more than that. */
    const char *unit = patient->values[ISO_FIELD_AGE_UNIT];
    gboolean stated_in_years = years == stated_age(patient) && (!unit || !strcmp(unit, "years"));
    const double rounding = 1e-6;
    int count = (int)years;
    if (years >= 2 || stated_in_years)
        return g_strdup_printf(ngettext("%d year", "%d years", count), count);
    count = (int)(years * 12 + rounding);
    if (count >= 2)
        return g_strdup_printf(ngettext("%d month", "%d months", count), count);
    count = (int)(years * DAYS_PER_YEAR + rounding);
    return g_strdup_printf(ngettext("%d day", "%d days", count), count);
}

char *iso_patient_format_start(const IsoPatient *patient)
{
    const char *date = patient->values[ISO_FIELD_RECORDING_DATE];
    const char *time = patient->values[ISO_FIELD_RECORDING_TIME];
    if (!date || !time)
        return g_strdup(date ? date : time);
    double offset_min = iso_patient_get_number(patient, ISO_FIELD_UTC_OFFSET_MIN);
    if (isnan(offset_min))
        return g_strconcat(date, "T", time, NULL);
    int minutes = (int)fabs(offset_min);
    return g_strdup_printf("%sT%s%c%02d:%02d", date, time, offset_min < 0 ? '-' : '+', minutes / 60,
                           minutes % 60);
}

gboolean iso_patient_get_clock(const IsoPatient *patient, gint64 *clock_us)
{
    const char *time = patient->values[ISO_FIELD_RECORDING_TIME];
    if (!time)
        return FALSE;
    double seconds =
        part_at(time, 0) * 3600 + part_at(time, 3) * 60 + g_ascii_strtod(time + 6, NULL);
    *clock_us = llround(seconds * G_USEC_PER_SEC);
    return TRUE;
}

GPtrArray *iso_patient_find_conflicts(const IsoPatient *patient)
{
    GPtrArray *found = g_ptr_array_new_with_free_func(g_free);
    double by_dates = age_from_dates(patient);
    double stated = stated_age(patient);
    if (by_dates < 0)
        g_ptr_array_add(found, g_strdup(_("The birth date is after the date of recording.")));
    else if (by_dates > OLDEST_YEARS || stated > OLDEST_YEARS)
        g_ptr_array_add(found, g_strdup(_("The age is over 125 years.")));
    else if (fabs(by_dates - stated) > 1)
        g_ptr_array_add(found, g_strdup(_("The age does not agree with the birth date.")));
    if (iso_patient_get_number(patient, ISO_FIELD_DIASTOLIC_MMHG) >=
        iso_patient_get_number(patient, ISO_FIELD_SYSTOLIC_MMHG))
        g_ptr_array_add(found, g_strdup(_("The diastolic pressure is not below the systolic.")));
    return found;
}
