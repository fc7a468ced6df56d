/* The RR intervals of a rhythm, and which of them can be trusted. */
#pragma once

#include "analysis/beats/detect.h"

/* A rate is the mean over this many intervals in a row. */
#define ISO_RATE_INTERVALS 8

typedef struct {
    IsoRhythm rhythm;
    const IsoBeat *beats;
    guint count;
    /* For each beat, the time since the one before. NaN for the first beat, and where noise, a
     * lost lead or a gap lies between the two. */
    float *rr_s;
} IsoRrSeries;

/* Takes references to the rhythm's arrays. */
void iso_rr_series_init(IsoRrSeries *self, const IsoRhythm *rhythm);
void iso_rr_series_clear(IsoRrSeries *self);

/* Over the ISO_RATE_INTERVALS intervals that end at a beat; NaN unless all are readable. */
double iso_rr_series_rate_bpm(const IsoRrSeries *self, guint beat);
/* Over the readable ones of the intervals that end at beats first..end-1; NaN if none is. */
float iso_rr_series_mean_bpm(const IsoRrSeries *self, guint first, guint end);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoRrSeries, iso_rr_series_clear)
