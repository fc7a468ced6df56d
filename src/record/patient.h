/* Who was recorded, when and where. One table of fields drives the panel, `edit`, `info`, the
 * review file and anonymising. Every value is canonical UTF-8 text, or NULL when unknown. */
#pragma once

#include <glib.h>

typedef enum {
    ISO_FIELD_LAST_NAME,
    ISO_FIELD_FIRST_NAME,
    ISO_FIELD_SECOND_LAST_NAME,
    ISO_FIELD_ID,
    ISO_FIELD_BIRTH_DATE,
    ISO_FIELD_AGE,
    ISO_FIELD_AGE_UNIT, /* years months weeks days hours; unknown means years */
    ISO_FIELD_SEX,      /* male female unspecified */
    ISO_FIELD_RACE,     /* caucasian black asian */
    ISO_FIELD_HEIGHT_CM,
    ISO_FIELD_WEIGHT_KG,
    ISO_FIELD_RECORDING_DATE, /* of the first sample, in local time */
    ISO_FIELD_RECORDING_TIME,
    ISO_FIELD_UTC_OFFSET_MIN,
    ISO_FIELD_TIME_ZONE,
    ISO_FIELD_SEQUENCE_NUMBER,
    ISO_FIELD_URGENCY,
    ISO_FIELD_ELECTRODES,
    ISO_FIELD_XYZ_ELECTRODES,
    ISO_FIELD_SYSTOLIC_MMHG,
    ISO_FIELD_DIASTOLIC_MMHG,
    ISO_FIELD_DRUGS,
    ISO_FIELD_HISTORY,
    ISO_FIELD_REFERRAL,
    ISO_FIELD_FREE_TEXT,
    ISO_FIELD_REFERRING_PHYSICIAN,
    ISO_FIELD_CONFIRMING_PHYSICIAN,
    ISO_FIELD_TECHNICIAN,
    ISO_FIELD_INSTITUTION,
    ISO_FIELD_DEPARTMENT,
    ISO_FIELD_ROOM,
    ISO_FIELD_ANALYSING_INSTITUTION,
    ISO_FIELD_ANALYSING_DEPARTMENT,
    ISO_FIELD_INSTITUTION_NUMBER,
    ISO_FIELD_DEPARTMENT_NUMBER,
    ISO_FIELD_ANALYSING_INSTITUTION_NUMBER,
    ISO_FIELD_ANALYSING_DEPARTMENT_NUMBER,
    ISO_FIELD_DEVICE_MAKER,
    ISO_FIELD_DEVICE_MODEL,
    ISO_FIELD_DEVICE_SERIAL,
    ISO_FIELD_DEVICE_NUMBER,
    ISO_FIELD_DEVICE_SOFTWARE,
    ISO_FIELD_DEVICE_PROGRAM,
    ISO_FIELD_HIGH_PASS_HZ,
    ISO_FIELD_LOW_PASS_HZ,
    ISO_FIELD_MAINS_HZ,        /* 50 60 */
    ISO_FIELD_NOTCH_HZ,        /* 50 60 both */
    ISO_FIELD_ARTEFACT_FILTER, /* on */
    ISO_FIELD_BASELINE_FILTER, /* on */
    ISO_FIELD_ANALYSER_MAKER,
    ISO_FIELD_ANALYSER_MODEL,
    ISO_FIELD_ANALYSER_SERIAL,
    ISO_FIELD_ANALYSER_NUMBER,
    ISO_FIELD_ANALYSER_SOFTWARE,
    ISO_FIELD_ANALYSER_PROGRAM,
    ISO_FIELD_COUNT,
} IsoField;

typedef enum {
    ISO_VALUE_TEXT,    /* one line */
    ISO_VALUE_LIST,    /* lines */
    ISO_VALUE_INTEGER, /* within minimum and maximum */
    ISO_VALUE_NUMBER,  /* the same, with a decimal point */
    ISO_VALUE_DATE,    /* YYYY-MM-DD */
    ISO_VALUE_TIME,    /* HH:MM:SS, with up to six decimals where the file has them */
    ISO_VALUE_CHOICE,
} IsoValueType;

typedef enum {
    ISO_GROUP_PATIENT,
    ISO_GROUP_RECORDING,
    ISO_GROUP_CLINICAL,
    ISO_GROUP_STAFF,
    ISO_GROUP_DEVICE,
    ISO_GROUP_COUNT,
} IsoFieldGroup;

typedef struct {
    const char *key;
    const char *label; /* pass it to gettext */
} IsoChoice;

typedef struct {
    const char *key;   /* in JSON and on the command line; never changes */
    const char *label; /* pass it to gettext */
    IsoFieldGroup group;
    IsoValueType type;
    gboolean identifying; /* removed by anonymising */
    double minimum;
    double maximum;
    const IsoChoice *choices; /* ended by a NULL key */
} IsoFieldInfo;

const IsoFieldInfo *iso_field_info(IsoField field);
/* ISO_FIELD_COUNT if there is no such key. */
IsoField iso_field_from_key(const char *key);
/* Checks typed text and gives its canonical form, which is NULL for an empty one. */
gboolean iso_field_parse(IsoField field, const char *text, char **canonical, GError **error);

/* Counted by reference; change only one that nothing else holds yet. */
typedef struct IsoPatient IsoPatient;

IsoPatient *iso_patient_new(void);
IsoPatient *iso_patient_copy(const IsoPatient *patient);
IsoPatient *iso_patient_ref(IsoPatient *patient);
void iso_patient_unref(IsoPatient *patient);

const char *iso_patient_get(const IsoPatient *patient, IsoField field);
/* NaN when unknown. */
double iso_patient_get_number(const IsoPatient *patient, IsoField field);
/* FALSE, with `date` cleared, when unknown. */
gboolean iso_patient_get_date(const IsoPatient *patient, IsoField field, GDate *date);
/* Parses with iso_field_parse(); a refused value leaves the field as it was. */
gboolean iso_patient_set(IsoPatient *patient, IsoField field, const char *text, GError **error);
gboolean iso_patient_field_equal(const IsoPatient *a, const IsoPatient *b, IsoField field);

/* At the recording: from the dates where both are known, else the stated age, else NaN. */
double iso_patient_age_years(const IsoPatient *patient);
/* "Last, First", or NULL without a name. */
char *iso_patient_format_name(const IsoPatient *patient);
/* Translated, as "51 years" or "3 months"; NULL when unknown. */
char *iso_patient_format_age(const IsoPatient *patient);
/* ISO 8601: date and time as far as they are known, with the zone; NULL if neither is. */
char *iso_patient_format_start(const IsoPatient *patient);
/* The time of day of the first sample, in microseconds from midnight. */
gboolean iso_patient_get_clock(const IsoPatient *patient, gint64 *clock_us);
/* Translated sentences on values that contradict each other, as a birth after the recording. */
GPtrArray *iso_patient_find_conflicts(const IsoPatient *patient);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoPatient, iso_patient_unref)
