/* Synthetic records whose truth is known: the window's example, and test signals. */
#pragma once

#include "record/record.h"

/* A beat's time lies this far into its QRS complex, so onset = time - share * duration. */
#define ISO_SYNTH_PEAK_SHARE 0.45
#define ISO_SYNTH_VENTRICULAR_QRS_MS 150.0
#define ISO_SYNTH_MAX_SECONDS (31 * 86400.0)
/* The annotation set that `annotate` adds. */
#define ISO_SYNTH_ANNOTATOR "atr"
/* The resistor across which the channel "Reference" is read. */
#define ISO_SYNTH_REFERENCE_OHM 100.0

typedef struct {
    double seconds;
    guint32 seed;
    double rate_hz;
    int leads; /* 12 (8 stored, 4 derived), or the first 0 to 3 of II, V5 and V1 */

    double heart_rate_bpm; /* a fixed sinus rate; 0 for the INAGS model's rhythm */
    double p_ms;
    double pr_ms;
    double qrs_ms;
    double qt_ms;    /* 0 follows the rate, with a QTc (Fridericia) of 400 ms */
    double axis_deg; /* of the QRS area in the frontal plane; the T axis is 10 degrees less */

    double noise_uv;  /* RMS, white; 0 also frees pulse and impedance of noise */
    double wander_uv; /* amplitude of the breathing baseline */
    double mains_uv;  /* amplitude */
    double mains_hz;

    double ventricular_share; /* of all beats outside AF, from 0 to 0.3; never two in a row */
    double supraventricular_share;
    double af_start_s; /* atrial fibrillation */
    double af_seconds;
    double pause_start_s; /* the first beat after this time is followed by none for */
    double pause_seconds; /* this long */

    gboolean annotate;  /* adds the true beats and rhythm changes as an annotation set */
    gboolean pulse;     /* adds the channel "PPG" */
    gboolean impedance; /* adds the channel "Impedance", in ohms */
    gboolean carrier;   /* adds "Carrier" and "Reference": 20 kHz, sampled at 96 kHz */
} IsoSynthOptions;

typedef struct {
    IsoTime time_us;
    char label; /* IsoBeatClass */
    gboolean in_af;
    float qt_ms;
    float transit_ms; /* from `time_us` to the steepest point of the pulse */
    float systolic_mmhg;
    float diastolic_mmhg;
} IsoSynthBeat;

/* Ten seconds of a normal 12-lead ECG at 500 Hz. */
IsoSynthOptions iso_synth_default_options(void);

/* A finished record in steps of 1 uV, whose samples are computed when they are read.
 * ISO_ERROR_INVALID for options out of range. */
IsoRecord *iso_synth_record(const IsoSynthOptions *options, GError **error);

/* The IsoSynthBeats that lie inside that record. */
GArray *iso_synth_list_beats(const IsoSynthOptions *options, GError **error);

/* Ten minutes of lead II with a pulse and an impedance channel, and two true cuff readings. */
IsoRecord *iso_synth_pulse_example(GError **error);
