/* The translated words that the view, the report and the command line put around the numbers. */
#pragma once

#include "analysis/variability/survey.h"

/* The label of the stress score, natural time and pressures. */
const char *iso_wording_research(void);

/* A dash for NaN. `unit` is translated and may be NULL. */
char *iso_wording_number(double value, int decimals, const char *unit);
/* With its unit, or the reason why there is none. */
char *iso_wording_measure(const IsoVariability *variability, IsoHrvMeasure measure);
/* What was analysed: the span, and the channel if the beats are pulses. */
char *iso_wording_span(const IsoSurvey *survey);
/* For a span with atrial fibrillation or marked flutter. */
char *iso_wording_fibrillation(const IsoSurvey *survey);
/* How many intervals were used, and a line for each cause that left some out. */
char *iso_wording_intervals(const IsoTachogram *intervals);
/* A line for each family of measures. */
char *iso_wording_method(const IsoVariability *variability);
/* Whether the healthy limits apply, and where the record stands. */
char *iso_wording_natural_time(const IsoVariability *variability);
char *iso_wording_baselines(const IsoStressBaselines *baselines);
char *iso_wording_transit(const IsoSurvey *survey);
/* The means over the span, and what was left out or is doubtful. */
char *iso_wording_pressure(const IsoPressure *pressure, IsoSpan span);
char *iso_wording_cuff(const IsoRecord *record, const IsoCuff *cuff);
