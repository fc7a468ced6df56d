/* Where an aECG document keeps each of the patient's fields. */
#pragma once

#include "formats/aecg/xml.h"
#include "record/patient.h"

#define ISO_AECG_ASSIGNMENT "componentOf/timepointEvent/componentOf/subjectAssignment"
#define ISO_AECG_SUBJECT ISO_AECG_ASSIGNMENT "/subject/trialSubject"
#define ISO_AECG_PERSON ISO_AECG_SUBJECT "/subjectDemographicPerson"
#define ISO_AECG_TRIAL ISO_AECG_ASSIGNMENT "/componentOf/clinicalTrial"
#define ISO_AECG_AGE_CODE "21612-7"

/* Text at a fixed path. A field's first place is written; any others are only read. */
typedef struct {
    IsoField field;
    gboolean in_series; /* else the path starts at the root */
    const char *path;
    const char *attribute; /* NULL for the element's text */
} IsoAecgPlace;

/* A number that LOINC has a code for. */
typedef struct {
    IsoField field;
    const char *code;
    const char *unit;
} IsoAecgObservation;

/* A choice and HL7's word for it. */
typedef struct {
    IsoField field;
    const char *key;
    const char *code;
} IsoAecgTerm;

/* Each ends with a row of ISO_FIELD_COUNT. */
extern const IsoAecgPlace iso_aecg_places[];
extern const IsoAecgObservation iso_aecg_observations[];
extern const IsoAecgTerm iso_aecg_terms[];

/* The attribute, or the text if that is NULL. */
char *iso_aecg_read_place(const xmlNode *node, const char *attribute);
/* The code of the observation that holds a field for which aECG has no place. */
char *iso_aecg_own_field_code(IsoField field);
/* "LOW_PASS" or "HIGH_PASS", as the filter's code ends; NULL for any other field. */
const char *iso_aecg_filter_name(IsoField field);
