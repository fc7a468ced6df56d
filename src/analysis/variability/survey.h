/* All that the Variability view, `hrv` and the report show of a record, from one analysis. */
#pragma once

#include "analysis/episodes/holter.h"
#include "analysis/pulse/pressure.h"
#include "analysis/pulse/sensors.h"
#include "analysis/variability/variability.h"

typedef struct {
    IsoVariabilityOptions variability;
    IsoTime trend_window_us; /* at least ISO_STRESS_SHORTEST_US */
    int pulse_channel; /* take the intervals from this channel's pulses; -1 for the rhythm's */
    gboolean with_pressure;
    IsoPressureMethod method; /* where the record offers both */
} IsoSurveyOptions;

/* Counted by reference and immutable. */
typedef struct {
    IsoRecord *record;
    IsoVariability *variability;
    gboolean of_pulses;     /* the intervals lie between pulses, not R waves */
    double af_percent;      /* of the span */
    GArray *af_spans;       /* IsoSpan, over the whole record */
    double flutter_percent; /* the same for the flutter that the reader marked */
    GArray *flutter_spans;
    GArray *stress_trend; /* IsoStressPoint, over the whole record */
    IsoTime trend_window_us;

    GArray *transits; /* IsoTransit; NULL unless there is both an ECG and a pulse channel */
    IsoTransitSummary transit;

    IsoPressureMethod method; /* ISO_PRESSURE_METHOD_COUNT if the record offers none */
    GArray *cuffs;            /* IsoCuff */
    IsoPressure *pressure;    /* NULL without a method, or with a problem */
    char *pressure_problem;

    /* Kept for the next analysis; each may be NULL. */
    IsoPulseSensors sensors;
    IsoPulseTrain *optical;
    IsoPulseTrain *impedance;
    IsoHolter *holter;
} IsoSurvey;

IsoSurveyOptions iso_survey_default_options(void);

/* Whether the record is long enough for variability, or has a pulse to show. */
gboolean iso_survey_applies(const IsoRecord *record);
gboolean iso_survey_offers_method(const IsoRecord *record, IsoPressureMethod method);

/* `rhythm` holds the reviewed beats. `earlier` is a survey of the same recording, or NULL; it only
 * saves reading the signals again. */
IsoSurvey *iso_survey_new(const IsoRecord *record, const IsoRhythm *rhythm,
                          const IsoSurveyOptions *options, const IsoSurvey *earlier,
                          const IsoJob *job, GError **error);
/* Whether the span has any fibrillation or marked flutter. */
gboolean iso_survey_leaves_sinus_rhythm(const IsoSurvey *survey);
IsoSurvey *iso_survey_ref(IsoSurvey *survey);
void iso_survey_unref(IsoSurvey *survey);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoSurvey, iso_survey_unref)
