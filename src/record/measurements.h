/* Median beats and their measurements, as a file stores them or the analysis gives them.
 * An unknown value is NaN. Both types are counted by reference and immutable once shared. */
#pragma once

#include "record/lead.h"
#include "record/time.h"

typedef struct {
    char *name;
    IsoLead lead;
    float *values_mv; /* `length` of them; NaN where invalid */
} IsoMedianLead;

typedef struct {
    double rate_hz;
    int length;
    int fiducial;     /* the sample that lies on each beat's time; -1 if unknown */
    guint beats_used; /* 0 if unknown */
    GArray *leads;    /* IsoMedianLead */
} IsoMedianBeat;

IsoMedianBeat *iso_median_beat_new(double rate_hz, int length, int fiducial);
void iso_median_beat_unref(IsoMedianBeat *median);
/* Returns the new lead's zeroed values, to be filled. */
float *iso_median_beat_add_lead(IsoMedianBeat *median, const char *name);

typedef enum {
    ISO_BOUND_P_ONSET,
    ISO_BOUND_P_END,
    ISO_BOUND_QRS_ONSET,
    ISO_BOUND_QRS_END,
    ISO_BOUND_T_END,
    ISO_BOUND_COUNT,
} IsoBound;

typedef enum {
    ISO_MEASURE_HEART_RATE_BPM,
    ISO_MEASURE_RR_MS,
    ISO_MEASURE_P_MS,
    ISO_MEASURE_PR_MS,
    ISO_MEASURE_QRS_MS,
    ISO_MEASURE_QT_MS,
    ISO_MEASURE_QTC_BAZETT_MS,
    ISO_MEASURE_QTC_FRIDERICIA_MS,
    ISO_MEASURE_QTC_FRAMINGHAM_MS,
    ISO_MEASURE_QTC_HODGES_MS,
    ISO_MEASURE_QTC_UNSTATED_MS, /* a file's, when it names no formula */
    ISO_MEASURE_P_AXIS_DEG,      /* axes run from -180 to 180 */
    ISO_MEASURE_QRS_AXIS_DEG,
    ISO_MEASURE_T_AXIS_DEG,
    ISO_MEASURE_COUNT,
} IsoMeasure;

/* Amplitudes are signed: Q and S are negative. */
typedef enum {
    ISO_LEAD_P_MS,
    ISO_LEAD_PR_MS,
    ISO_LEAD_QRS_MS,
    ISO_LEAD_QT_MS,
    ISO_LEAD_Q_MS,
    ISO_LEAD_R_MS,
    ISO_LEAD_S_MS,
    ISO_LEAD_R2_MS, /* R' */
    ISO_LEAD_T_MS,
    ISO_LEAD_Q_UV,
    ISO_LEAD_R_UV,
    ISO_LEAD_S_UV,
    ISO_LEAD_R2_UV,
    ISO_LEAD_P_POSITIVE_UV,
    ISO_LEAD_P_NEGATIVE_UV,
    ISO_LEAD_T_POSITIVE_UV,
    ISO_LEAD_T_NEGATIVE_UV,
    ISO_LEAD_ST_J_UV,
    ISO_LEAD_ST_J60_UV,
    ISO_LEAD_ST_J80_UV,
    ISO_LEAD_MEASURE_COUNT,
} IsoLeadMeasure;

typedef struct {
    char *name;
    IsoLead lead;
    double values[ISO_LEAD_MEASURE_COUNT];
} IsoLeadMeasurements;

typedef struct {
    double bounds_ms[ISO_BOUND_COUNT]; /* from the start of the median beat */
    double values[ISO_MEASURE_COUNT];
    const char *reasons[ISO_MEASURE_COUNT]; /* why a value is unknown; static, pass to gettext */
    gboolean by_reader[ISO_MEASURE_COUNT];  /* rests on a bound that the reader placed */
    GArray *leads;                          /* IsoLeadMeasurements */
} IsoMeasurements;

/* With every value unknown. */
IsoMeasurements *iso_measurements_new(void);
void iso_measurements_unref(IsoMeasurements *measurements);
/* The pointer holds until the next lead is added. */
IsoLeadMeasurements *iso_measurements_add_lead(IsoMeasurements *measurements, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoMedianBeat, iso_median_beat_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoMeasurements, iso_measurements_unref)
