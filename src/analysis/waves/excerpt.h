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
} IsoExcerpt;

/* With zeroed values, and the channels numbered from 0. */
IsoExcerpt *iso_excerpt_new(double rate_hz, gint64 first, int length, guint lead_count);
void iso_excerpt_free(IsoExcerpt *excerpt);

/* The record's stored and derived ECG leads, in the order of its channels. ISO_ERROR_UNAVAILABLE
 * if it has none. */
IsoExcerpt *iso_excerpt_read(const IsoRecord *record, IsoSpan span, GError **error);

/* Makes every lead invalid within the IsoSpans, which are sorted and may be NULL. */
void iso_excerpt_blank(IsoExcerpt *excerpt, const GArray *spans);

static inline float *iso_excerpt_lead(const IsoExcerpt *excerpt, guint lead)
{
    return excerpt->values + (gsize)lead * excerpt->length;
}

/* In samples from the excerpt's start. */
static inline double iso_excerpt_position(const IsoExcerpt *excerpt, IsoTime time_us)
{
    return iso_time_to_s(time_us) * excerpt->rate_hz - (double)excerpt->first;
}

static inline IsoTime iso_excerpt_time(const IsoExcerpt *excerpt, double position)
{
    return iso_time_from_s(((double)excerpt->first + position) / excerpt->rate_hz);
}

/* The nearest whole number of samples, and at least one. */
static inline int iso_samples_in(double duration_ms, double rate_hz)
{
    return (int)MAX(1, lround(duration_ms * rate_hz / 1000));
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoExcerpt, iso_excerpt_free)
