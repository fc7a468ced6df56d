/* Two leads drawn wave by wave, for rhythms and faults that the synthesiser does not make. */
#pragma once

#include "analysis/beats/detect.h"

#define DRAWING_LEADS 2

typedef enum {
    FORM_NORMAL,
    FORM_TALL_T,
    FORM_BRANCH_BLOCK,
    FORM_ATRIAL, /* with an inverted P */
    FORM_VENTRICULAR,
    FORM_PACED,
    FORM_ATRIALLY_PACED,
    FORM_LONE_P,  /* no beat */
    FORM_FAINT,   /* a normal beat at a tenth of its size */
    FORM_INFANT,  /* half as long as an adult's */
    FORM_AGONAL,  /* so broad and smooth that the detector passes over it */
    FORM_SPIKY_P, /* no beat, though as sharp as one */
} Form;

typedef struct {
    double rate_hz;
    gint64 length;
    double *mv[DRAWING_LEADS]; /* NaN for an invalid sample */
    GArray *beats;             /* IsoBeat: the truth */
    GRand *random;
} Drawing;

/* A living baseline without beats. */
Drawing *drawing_new(double rate_hz, double seconds);
void drawing_free(Drawing *drawing);

void drawing_add(Drawing *drawing, Form form, double time_s);
/* Beats from `from_s` up to `to_s`. */
void drawing_add_run(Drawing *drawing, Form form, double from_s, double to_s, double interval_s);
/* `lead` may be -1 for both. Sets a level, and adds white noise of that RMS. */
void drawing_overwrite(Drawing *drawing, int lead, double from_s, double to_s, double level_mv,
                       double noise_mv);

/* In steps of 1 uV. */
gint32 drawing_sample(const Drawing *drawing, int lead, gint64 index);
IsoRecord *drawing_to_record(const Drawing *drawing);
/* By the default detector. */
IsoRhythm drawing_detect(const Drawing *drawing);
IsoRhythm detect_or_fail(const IsoRecord *record, IsoDetector detector);

/* Asserts that the IsoBeats pair off one to one. */
void assert_same_beats(const GArray *truth, const GArray *found);
char *labels_of(const GArray *beats);
/* How much of from_s..to_s the IsoSpans cover. */
double covered_s(const GArray *spans, double from_s, double to_s);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Drawing, drawing_free)
