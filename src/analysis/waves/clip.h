/* A stretch of several leads on one sample grid, unfiltered. */
#pragma once

#include "record/record.h"

typedef struct {
    double rate_hz;
    gint64 first; /* sample n of a lead lies at (first + n) / rate_hz */
    int length;
    guint lead_count;
    guint *channels; /* each lead's index in the record */
    float *values;   /* lead after lead; NaN where invalid */
} IsoClip;

/* With zeroed values, and the channels numbered from 0. */
IsoClip *iso_clip_new(double rate_hz, gint64 first, int length, guint lead_count);
void iso_clip_free(IsoClip *clip);

/* The record's stored and derived ECG leads, in the order of its channels. ISO_ERROR_UNAVAILABLE
 * if it has none that is sampled fast enough. */
IsoClip *iso_clip_read(const IsoRecord *record, IsoSpan span, GError **error);

/* Makes every lead invalid within the IsoSpans, which are sorted and may be NULL. */
void iso_clip_blank(IsoClip *clip, const GArray *spans);

static inline float *iso_clip_lead(const IsoClip *clip, guint lead)
{
    return clip->values + (gsize)lead * clip->length;
}

/* In samples from the clip's start. */
static inline double iso_clip_position(const IsoClip *clip, IsoTime time_us)
{
    return iso_time_to_s(time_us) * clip->rate_hz - (double)clip->first;
}

static inline IsoTime iso_clip_time(const IsoClip *clip, double position)
{
    return iso_time_from_s(((double)clip->first + position) / clip->rate_hz);
}

/* The nearest whole number of samples, and at least one. */
static inline int iso_samples_in(double duration_ms, double rate_hz)
{
    return (int)MAX(1, lround(duration_ms * rate_hz / 1000));
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoClip, iso_clip_free)
