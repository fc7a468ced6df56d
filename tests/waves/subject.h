/* A synthetic ECG with its true beats, whose samples a test may change before measuring it. */
#pragma once

#include "analysis/synth/synth.h"
#include "analysis/waves/typical-beat.h"

#define SUBJECT_MOST_LEADS 15

typedef struct {
    double rate_hz;
    int length;
    int lead_count;
    const char *names[SUBJECT_MOST_LEADS];
    float *values_mv[SUBJECT_MOST_LEADS]; /* NaN is stored as an invalid sample */
    gboolean uncalibrated[SUBJECT_MOST_LEADS];
    IsoSpan gap;
    const char *age;
    const char *sex;
    IsoRhythm rhythm;
    IsoRecord *record; /* made when it is first needed */
} Subject;

/* 10 s at 60 bpm with a QT of 400 ms. The stored leads are I, II and V1 to V6. */
IsoSynthOptions subject_options(void);
Subject *subject_new(const IsoSynthOptions *options);
void subject_free(Subject *subject);

const IsoRecord *subject_get_record(Subject *subject);
IsoStrip *subject_measure(Subject *subject);
/* The sample that lies `after_ms` after a beat's time. */
int subject_sample_at(const Subject *subject, guint beat, double after_ms);
void subject_fill(Subject *subject, int lead, int from, int to, float value_mv);

/* Corners of a drawn beat, as ms from its time and uV; ended by a corner at 350 ms. */
typedef double Outline[][2];
/* Replaces the lead by the outline at every beat. */
void subject_draw_lead(Subject *subject, int lead, const Outline outline);

const double *values_of_lead(const IsoMeasurements *measurements, const char *name);
/* The findings' codes with a blank between them. */
void assert_findings(const IsoStrip *strip, const char *codes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Subject, subject_free)
