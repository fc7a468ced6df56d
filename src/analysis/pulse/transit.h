/* The time that each pulse takes from its R wave. */
#pragma once

#include "analysis/pulse/train.h"

typedef struct {
    IsoTime time_us; /* of the pulse */
    double transit_ms;
} IsoTransit;

/* IsoTransits of the usual pulses that follow a normal beat of the ECG's rhythm. */
GArray *iso_transits_measure(const IsoPulseTrain *train, const IsoRhythm *ecg);

/* NaN if no pulse of the span was paired with a beat. */
typedef struct {
    guint count;
    double median_ms;
    double sd_ms;
} IsoTransitSummary;

IsoTransitSummary iso_transits_summarise(const GArray *transits, IsoSpan span);
