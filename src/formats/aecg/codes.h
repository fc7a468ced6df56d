/* The vocabulary that reader and writer share: ISO/IEEE 11073 (MDC) codes where they exist. */
#pragma once

#include "record/annotation.h"
#include "record/measurements.h"

#define ISO_AECG_FORMAT_ID "aecg"
#define ISO_AECG_LEAD_PREFIX "MDC_ECG_LEAD_"
#define ISO_AECG_UNNAMED_LEAD "MDC_ECG_LEAD_CONFIG"
#define ISO_AECG_WAVE_PREFIX "MDC_ECG_WAVC_"

/* Isoline's own code system, for what MDC cannot say. */
#define ISO_AECG_OWN_PREFIX "ISOLINE_"
#define ISO_AECG_OWN_VERSION "1"
#define ISO_AECG_SIGNAL "ISOLINE_SIGNAL"
#define ISO_AECG_INVALID_SAMPLES "ISOLINE_INVALID_SAMPLES"
#define ISO_AECG_ANNOTATIONS "ISOLINE_ANNOTATIONS"
#define ISO_AECG_ANNOTATION "ISOLINE_ANNOTATION"
#define ISO_AECG_WFDB_FIELDS "ISOLINE_WFDB_FIELDS"
#define ISO_AECG_MEASUREMENTS "ISOLINE_MEASUREMENTS"
#define ISO_AECG_BY_READER "ISOLINE_BY_READER"
#define ISO_AECG_FIDUCIAL "ISOLINE_FIDUCIAL"
#define ISO_AECG_BEATS_USED "ISOLINE_BEATS_USED"
#define ISO_AECG_REPORT "ISOLINE_REPORT"
#define ISO_AECG_REPORT_STATUS "ISOLINE_REPORT_STATUS"
#define ISO_AECG_STATEMENT_CODE "ISOLINE_STATEMENT_CODE"
#define ISO_AECG_EVIDENCE "ISOLINE_EVIDENCE"
#define ISO_AECG_ORIGIN "ISOLINE_ORIGIN"
#define ISO_AECG_KEPT "ISOLINE_KEPT"

typedef struct {
    const char *unit;     /* that the record keeps the value in */
    const char *codes[4]; /* the first is written; NULL-ended */
} IsoAecgMeasure;

extern const IsoAecgMeasure iso_aecg_measures[ISO_MEASURE_COUNT];
extern const IsoAecgMeasure iso_aecg_lead_measures[ISO_LEAD_MEASURE_COUNT];

/* The index of the measure that has this code, or -1. */
int iso_aecg_find_measure(const IsoAecgMeasure *measures, int count, const char *code);

/* Between MDC_ECG_BEAT_* and annotation codes. An unknown beat is unclassified; an annotation code
 * that MDC lacks gives NULL. */
guint8 iso_aecg_beat_to_code(const char *beat);
const char *iso_aecg_beat_from_code(guint8 code);

/* Between MDC_ECG_RHY_* and WFDB's texts, as "(AFIB"; NULL if there is no counterpart. */
const char *iso_aecg_rhythm_to_text(const char *rhythm);
const char *iso_aecg_rhythm_from_text(const char *text);

/* What follows `prefix`, whose case does not matter; NULL if `code` is NULL or starts otherwise. */
const char *iso_aecg_after(const char *code, const char *prefix);
