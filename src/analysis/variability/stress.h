/* The stress score: a research estimate from AMo, pNN50 and MedSD that was never validated. */
#pragma once

#include "analysis/variability/time-domain.h"

#define ISO_STRESS_SHORTEST_US (60 * ISO_SECOND)
#define ISO_STRESS_LOW_BELOW_PERCENT 30.0
#define ISO_STRESS_HIGH_ABOVE_PERCENT 70.0

/* The values that give a score of 50 %. All are positive. */
typedef struct {
    double amo_percent;
    double pnn50_percent;
    double medsd_ms;
} IsoStressBaselines;

#define ISO_STRESS_DEFAULT_BASELINES ((IsoStressBaselines){30, 20, 50})

typedef enum {
    ISO_STRESS_LOW,
    ISO_STRESS_MIDDLE,
    ISO_STRESS_HIGH,
} IsoStressBand;

/* From 0 to 100; NaN without differences. */
double iso_stress_score(const IsoTimeDomain *measures, const IsoStressBaselines *baselines);
IsoStressBand iso_stress_band(double percent);
/* As in JSON. */
const char *iso_stress_band_key(IsoStressBand band);
/* Translated. */
const char *iso_stress_band_name(IsoStressBand band);

typedef struct {
    IsoSpan span;
    double percent; /* NaN where the window has too little data */
} IsoStressPoint;

/* IsoStressPoints of evenly spaced windows inside the span. They overlap in a short one. */
GArray *iso_stress_trend(IsoIntervalSlice nn, IsoSpan span, IsoTime window_us,
                         const IsoStressBaselines *baselines);
