/* The table of patient fields, and the checking of their values. */
#include "record/patient.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "base/text.h"

static const IsoChoice AGE_UNITS[] = {
    {"years", N_("Years")}, {"months", N_("Months")}, {"weeks", N_("Weeks")},
    {"days", N_("Days")},   {"hours", N_("Hours")},   {NULL},
};
static const IsoChoice SEXES[] = {
    {"male", N_("Male")}, {"female", N_("Female")}, {"unspecified", N_("Unspecified")}, {NULL}};
static const IsoChoice RACES[] = {
    {"caucasian", N_("Caucasian")}, {"black", N_("Black")}, {"asian", N_("Asian")}, {NULL}};
static const IsoChoice ELECTRODES[] = {
    {"standard", N_("Standard")},
    {"mason-likar", "Mason-Likar"},
    {"chest-pad", N_("Mason-Likar with a chest pad")},
    {"single-pad", N_("All on one pad")},
    {"from-frank", N_("Derived from Frank leads")},
    {"from-other", N_("Derived from other leads")},
    {NULL},
};
static const IsoChoice XYZ_ELECTRODES[] = {
    {"frank", "Frank"},
    {"mcfee-parungao", "McFee-Parungao"},
    {"cube", N_("Cube")},
    {"bipolar", N_("Bipolar, uncorrected")},
    {"pseudo-orthogonal", N_("Pseudo-orthogonal")},
    {"from-12-lead", N_("Derived from 12 leads")},
    {NULL},
};
static const IsoChoice MAINS[] = {{"50", "50 Hz"}, {"60", "60 Hz"}, {NULL}};
static const IsoChoice NOTCHES[] = {{"50", "50 Hz"}, {"60", "60 Hz"}, {"both", N_("Both")}, {NULL}};
/* Files say that a filter was on, or say nothing. */
static const IsoChoice ON[] = {{"on", N_("On")}, {NULL}};

#define PRIVATE(key, label, group, type)                                                           \
    {                                                                                              \
        key, label, ISO_GROUP_##group, ISO_VALUE_##type, TRUE                                      \
    }
#define PLAIN(key, label, group, type)                                                             \
    {                                                                                              \
        key, label, ISO_GROUP_##group, ISO_VALUE_##type                                            \
    }
#define RANGE(key, label, group, type, low, high)                                                  \
    {                                                                                              \
        key, label, ISO_GROUP_##group, ISO_VALUE_##type, FALSE, low, high                          \
    }
#define SITE_NUMBER(key, label, group)                                                             \
    {                                                                                              \
        key, label, ISO_GROUP_##group, ISO_VALUE_INTEGER, TRUE, 1, G_MAXUINT16                     \
    }
#define CHOICE(key, label, group, list)                                                            \
    {                                                                                              \
        key, label, ISO_GROUP_##group, ISO_VALUE_CHOICE, .choices = (list)                         \
    }

static const IsoFieldInfo FIELDS[ISO_FIELD_COUNT] = {
    [ISO_FIELD_LAST_NAME] = PRIVATE("last_name", N_("Last name"), PATIENT, TEXT),
    [ISO_FIELD_FIRST_NAME] = PRIVATE("first_name", N_("First name"), PATIENT, TEXT),
    [ISO_FIELD_SECOND_LAST_NAME] =
        PRIVATE("second_last_name", N_("Second last name"), PATIENT, TEXT),
    [ISO_FIELD_ID] = PRIVATE("id", N_("Patient ID"), PATIENT, TEXT),
    [ISO_FIELD_BIRTH_DATE] = PRIVATE("birth_date", N_("Birth date"), PATIENT, DATE),
    [ISO_FIELD_AGE] = RANGE("age", N_("Age"), PATIENT, INTEGER, 0, 65535),
    [ISO_FIELD_AGE_UNIT] = CHOICE("age_unit", N_("Unit of age"), PATIENT, AGE_UNITS),
    [ISO_FIELD_SEX] = CHOICE("sex", N_("Sex"), PATIENT, SEXES),
    [ISO_FIELD_RACE] = CHOICE("race", N_("Race"), PATIENT, RACES),
    [ISO_FIELD_HEIGHT_CM] = RANGE("height_cm", N_("Height (cm)"), PATIENT, NUMBER, 10, 300),
    [ISO_FIELD_WEIGHT_KG] = RANGE("weight_kg", N_("Weight (kg)"), PATIENT, NUMBER, 0.1, 700),
    [ISO_FIELD_RECORDING_DATE] =
        PRIVATE("recording_date", N_("Date of recording"), RECORDING, DATE),
    [ISO_FIELD_RECORDING_TIME] =
        PRIVATE("recording_time", N_("Time of recording"), RECORDING, TIME),
    [ISO_FIELD_UTC_OFFSET_MIN] =
        RANGE("utc_offset_min", N_("Time zone (minutes from UTC)"), RECORDING, INTEGER, -840, 840),
    [ISO_FIELD_TIME_ZONE] = PRIVATE("time_zone", N_("Name of the time zone"), RECORDING, TEXT),
    [ISO_FIELD_SEQUENCE_NUMBER] =
        PRIVATE("sequence_number", N_("Sequence number"), RECORDING, TEXT),
    [ISO_FIELD_URGENCY] = RANGE("urgency", N_("Urgency (0 is routine)"), RECORDING, INTEGER, 0, 10),
    [ISO_FIELD_ELECTRODES] = CHOICE("electrodes", N_("Electrode placement"), RECORDING, ELECTRODES),
    [ISO_FIELD_XYZ_ELECTRODES] =
        CHOICE("xyz_electrodes", N_("XYZ lead system"), RECORDING, XYZ_ELECTRODES),
    [ISO_FIELD_SYSTOLIC_MMHG] =
        RANGE("systolic_mmhg", N_("Systolic pressure (mmHg)"), CLINICAL, INTEGER, 1, 400),
    [ISO_FIELD_DIASTOLIC_MMHG] =
        RANGE("diastolic_mmhg", N_("Diastolic pressure (mmHg)"), CLINICAL, INTEGER, 1, 300),
    [ISO_FIELD_DRUGS] = PRIVATE("drugs", N_("Drugs"), CLINICAL, LIST),
    [ISO_FIELD_HISTORY] = PRIVATE("history", N_("History"), CLINICAL, LIST),
    [ISO_FIELD_REFERRAL] = PRIVATE("referral", N_("Reason for referral"), CLINICAL, LIST),
    [ISO_FIELD_FREE_TEXT] = PRIVATE("free_text", N_("Free text"), CLINICAL, LIST),
    [ISO_FIELD_REFERRING_PHYSICIAN] =
        PRIVATE("referring_physician", N_("Referring physician"), STAFF, TEXT),
    [ISO_FIELD_CONFIRMING_PHYSICIAN] =
        PRIVATE("confirming_physician", N_("Confirming physician"), STAFF, TEXT),
    [ISO_FIELD_TECHNICIAN] = PRIVATE("technician", N_("Technician"), STAFF, TEXT),
    [ISO_FIELD_INSTITUTION] = PRIVATE("institution", N_("Institution"), STAFF, TEXT),
    [ISO_FIELD_DEPARTMENT] = PRIVATE("department", N_("Department"), STAFF, TEXT),
    [ISO_FIELD_ROOM] = PRIVATE("room", N_("Room"), STAFF, TEXT),
    [ISO_FIELD_ANALYSING_INSTITUTION] =
        PRIVATE("analysing_institution", N_("Analysing institution"), STAFF, TEXT),
    [ISO_FIELD_ANALYSING_DEPARTMENT] =
        PRIVATE("analysing_department", N_("Analysing department"), STAFF, TEXT),
    [ISO_FIELD_INSTITUTION_NUMBER] =
        SITE_NUMBER("institution_number", N_("Institution number"), STAFF),
    [ISO_FIELD_DEPARTMENT_NUMBER] =
        SITE_NUMBER("department_number", N_("Department number"), STAFF),
    [ISO_FIELD_ANALYSING_INSTITUTION_NUMBER] =
        SITE_NUMBER("analysing_institution_number", N_("Analysing institution number"), STAFF),
    [ISO_FIELD_ANALYSING_DEPARTMENT_NUMBER] =
        SITE_NUMBER("analysing_department_number", N_("Analysing department number"), STAFF),
    [ISO_FIELD_DEVICE_MAKER] = PLAIN("device_maker", N_("Maker"), DEVICE, TEXT),
    [ISO_FIELD_DEVICE_MODEL] = PLAIN("device_model", N_("Model"), DEVICE, TEXT),
    [ISO_FIELD_DEVICE_SERIAL] = PRIVATE("device_serial", N_("Serial number"), DEVICE, TEXT),
    [ISO_FIELD_DEVICE_NUMBER] = SITE_NUMBER("device_number", N_("Device number"), DEVICE),
    [ISO_FIELD_DEVICE_SOFTWARE] = PLAIN("device_software", N_("Software"), DEVICE, TEXT),
    [ISO_FIELD_DEVICE_PROGRAM] = PLAIN("device_program", N_("Analysis program"), DEVICE, TEXT),
    [ISO_FIELD_HIGH_PASS_HZ] =
        RANGE("high_pass_hz", N_("High-pass filter (Hz)"), DEVICE, NUMBER, 0, 655),
    [ISO_FIELD_LOW_PASS_HZ] =
        RANGE("low_pass_hz", N_("Low-pass filter (Hz)"), DEVICE, NUMBER, 0, 65535),
    [ISO_FIELD_MAINS_HZ] = CHOICE("mains_hz", N_("Mains frequency"), DEVICE, MAINS),
    [ISO_FIELD_NOTCH_HZ] = CHOICE("notch_hz", N_("Mains filter"), DEVICE, NOTCHES),
    [ISO_FIELD_ARTEFACT_FILTER] = CHOICE("artefact_filter", N_("Artefact filter"), DEVICE, ON),
    [ISO_FIELD_BASELINE_FILTER] = CHOICE("baseline_filter", N_("Baseline filter"), DEVICE, ON),
    [ISO_FIELD_ANALYSER_MAKER] = PLAIN("analyser_maker", N_("Analyser’s maker"), DEVICE, TEXT),
    [ISO_FIELD_ANALYSER_MODEL] = PLAIN("analyser_model", N_("Analyser’s model"), DEVICE, TEXT),
    [ISO_FIELD_ANALYSER_SERIAL] =
        PRIVATE("analyser_serial", N_("Analyser’s serial number"), DEVICE, TEXT),
    [ISO_FIELD_ANALYSER_NUMBER] = SITE_NUMBER("analyser_number", N_("Analyser’s number"), DEVICE),
    [ISO_FIELD_ANALYSER_SOFTWARE] =
        PLAIN("analyser_software", N_("Analyser’s software"), DEVICE, TEXT),
    [ISO_FIELD_ANALYSER_PROGRAM] =
        PLAIN("analyser_program", N_("Analyser’s program"), DEVICE, TEXT),
};

const IsoFieldInfo *iso_field_info(IsoField field)
{
    g_assert(field < ISO_FIELD_COUNT);
    return &FIELDS[field];
}

IsoField iso_field_from_key(const char *key)
{
    IsoField field = 0;
    while (field < ISO_FIELD_COUNT && !g_str_equal(key, FIELDS[field].key))
        field++;
    return field;
}

static gboolean parse_lines(const char *text, gboolean several, GString *out, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        for (const char *at = g_strstrip(*line); *at; at++)
            if (g_ascii_iscntrl(*at) && *at != '\t')
                return iso_fail(error, ISO_ERROR_INVALID, _("Control characters are not allowed."));
        if (!**line)
            continue;
        if (out->len > 0 && !several)
            return iso_fail(error, ISO_ERROR_INVALID, _("Enter one line only."));
        g_string_append_printf(out, "%s%s", out->len > 0 ? "\n" : "", *line);
    }
    return TRUE;
}

static gboolean parse_amount(const IsoFieldInfo *info, const char *text, GString *out,
                             GError **error)
{
    double value = NAN;
    gboolean in_range =
        iso_parse_number(text, &value) && value >= info->minimum && value <= info->maximum;
    if (info->type == ISO_VALUE_INTEGER && (!in_range || value != trunc(value)))
        return iso_fail(error, ISO_ERROR_INVALID, _("Enter a whole number from %g to %g."),
                        info->minimum, info->maximum);
    if (!in_range)
        return iso_fail(error, ISO_ERROR_INVALID, _("Enter a number from %g to %g."), info->minimum,
                        info->maximum);
    iso_append_number(out, value, 7);
    return TRUE;
}

/* Reads from `fewest` to `most` digits and moves past them; -1 if they are not there. */
static int take_digits(const char **at, int fewest, int most)
{
    int value = 0;
    int count = 0;
    for (; count < most && g_ascii_isdigit(**at); count++)
        value = 10 * value + (*(*at)++ - '0');
    return count >= fewest ? value : -1;
}

static int take_digits_after(const char **at, char separator, int fewest, int most)
{
    if (**at != separator)
        return -1;
    (*at)++;
    return take_digits(at, fewest, most);
}

/* ISO order only: 01/02/2024 is two different days to two readers. */
static gboolean parse_date(const char *text, GString *out, GError **error)
{
    int year = take_digits(&text, 4, 4);
    int month = take_digits_after(&text, '-', 1, 2);
    int day = take_digits_after(&text, '-', 1, 2);
    if (year < 0 || month < 0 || day < 0 || *text)
        return iso_fail(error, ISO_ERROR_INVALID, _("Enter a date as YYYY-MM-DD."));
    if (!g_date_valid_dmy(day, month, year))
        return iso_fail(error, ISO_ERROR_INVALID, _("There is no such day."));
    g_string_append_printf(out, "%04d-%02d-%02d", year, month, day);
    return TRUE;
}

static gboolean parse_time(const char *text, GString *out, GError **error)
{
    int hour = take_digits(&text, 1, 2);
    int minute = take_digits_after(&text, ':', 2, 2);
    int second = *text ? take_digits_after(&text, ':', 2, 2) : 0;
    const char *fraction = *text == '.' ? text + 1 : text;
    gsize decimals = *text == '.' ? strspn(fraction, G_CSET_DIGITS) : 0;
    if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || second < 0 || second > 59 ||
        fraction[decimals])
        return iso_fail(error, ISO_ERROR_INVALID, _("Enter a time as HH:MM:SS."));
    g_string_append_printf(out, "%02d:%02d:%02d", hour, minute, second);
    for (decimals = MIN(decimals, 6); decimals > 0 && fraction[decimals - 1] == '0';)
        decimals--;
    if (decimals > 0)
        g_string_append_printf(out, ".%.*s", (int)decimals, fraction);
    return TRUE;
}

/* A key, or a start that only one key has: "F" is female. */
static gboolean parse_choice(const IsoFieldInfo *info, const char *text, GString *out,
                             GError **error)
{
    g_autoptr(GString) keys = g_string_new(NULL);
    const char *found = NULL;
    int matches = 0;
    for (const IsoChoice *choice = info->choices; choice->key; choice++) {
        if (g_ascii_strcasecmp(choice->key, text) == 0) {
            g_string_append(out, choice->key);
            return TRUE;
        }
        if (g_ascii_strncasecmp(choice->key, text, strlen(text)) == 0) {
            found = choice->key;
            matches++;
        }
        g_string_append_printf(keys, "%s%s", keys->len ? ", " : "", choice->key);
    }
    if (matches != 1)
        return iso_fail(error, ISO_ERROR_INVALID, _("Enter one of: %s."), keys->str);
    g_string_append(out, found);
    return TRUE;
}

static gboolean parse_value(const IsoFieldInfo *info, const char *text, GString *out,
                            GError **error)
{
    switch (info->type) {
    case ISO_VALUE_INTEGER:
    case ISO_VALUE_NUMBER:
        return parse_amount(info, text, out, error);
    case ISO_VALUE_DATE:
        return parse_date(text, out, error);
    case ISO_VALUE_TIME:
        return parse_time(text, out, error);
    case ISO_VALUE_CHOICE:
        return parse_choice(info, text, out, error);
    default:
        return parse_lines(text, info->type == ISO_VALUE_LIST, out, error);
    }
}

gboolean iso_field_parse(IsoField field, const char *text, char **canonical, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text ? text : ""));
    if (!g_utf8_validate(trimmed, -1, NULL))
        return iso_fail(error, ISO_ERROR_INVALID, _("The text is not valid UTF-8."));
    g_autoptr(GString) out = g_string_new(NULL);
    if (*trimmed && !parse_value(iso_field_info(field), trimmed, out, error))
        return FALSE;
    *canonical = out->len > 0 ? g_strdup(out->str) : NULL;
    return TRUE;
}
