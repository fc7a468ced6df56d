/* Blood pressure beat by beat, calibrated on cuff readings: a research estimate. */
#pragma once

#include "analysis/pulse/transit.h"

typedef enum {
    ISO_PRESSURE_IMPEDANCE,
    ISO_PRESSURE_TRANSIT,
    ISO_PRESSURE_METHOD_COUNT,
} IsoPressureMethod;

typedef struct {
    IsoTime time_us;
    double systolic_mmhg;
    double diastolic_mmhg;
} IsoCuff;

/* What a method does not use is NaN. */
typedef struct {
    IsoTime time_us;
    double systolic_mmhg;
    double diastolic_mmhg;
    double interval_s;
    double impedance_ohm;
    double impedance_fall_ohm;
    double transit_ms;
} IsoPressureBeat;

typedef struct {
    IsoPressureMethod method;
    GArray *beats;       /* IsoPressureBeat */
    guint implausible;   /* beats left out because the estimate is no possible pressure */
    const char *warning; /* about the calibration; may be NULL; pass it to gettext */
} IsoPressure;

/* As `--method` and the settings spell it. */
const char *iso_pressure_method_key(IsoPressureMethod method);
/* ISO_PRESSURE_METHOD_COUNT if there is no such key. */
IsoPressureMethod iso_pressure_method_from_key(const char *key);
/* Translated. */
const char *iso_pressure_method_name(IsoPressureMethod method);
/* The kind of channel whose pulses it needs. */
IsoSignalKind iso_pressure_method_sensor(IsoPressureMethod method);

/* ISO_ERROR_INVALID unless a cuff could have shown these. */
gboolean iso_cuff_check(const IsoCuff *cuff, GError **error);
/* The IsoCuffs among the reader's marks. */
GArray *iso_cuffs_list(const IsoRecord *record);

/* `ecg` is needed for the transit method only. Beats inside the reader's noise marks are left out.
 * ISO_ERROR_UNAVAILABLE, with the reason, if the readings do not calibrate the method. */
IsoPressure *iso_pressure_estimate(const IsoRecord *record, IsoPressureMethod method,
                                   const IsoPulseTrain *train, const IsoRhythm *ecg,
                                   const GArray *cuffs, GError **error);
void iso_pressure_free(IsoPressure *pressure);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoPressure, iso_pressure_free)
