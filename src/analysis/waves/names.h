/* What measurements are called, for scripts and for people. */
#pragma once

#include "analysis/waves/wave.h"
#include "record/measurements.h"

typedef struct {
    const char *key;   /* in JSON; never changes */
    const char *label; /* pass it to gettext */
    const char *unit;  /* pass it to gettext */
} IsoMeasureName;

/* The keys of the corrected QT intervals are their formulas. */
const IsoMeasureName *iso_measure_name(IsoMeasure measure);
const IsoMeasureName *iso_lead_measure_name(IsoLeadMeasure measure);
const IsoMeasureName *iso_bound_name(IsoBound bound);
/* Translated, as "QT (ms)". */
char *iso_measure_format_title(const IsoMeasureName *name);

gboolean iso_measure_is_qtc(IsoMeasure measure);
IsoWaveKind iso_bound_wave(IsoBound bound);
gboolean iso_bound_is_onset(IsoBound bound);

/* A whole number with a true minus sign, or a dash if it is unknown. */
char *iso_measure_format(double value);
