/* A stretch of a record's ECG leads on one coarse grid: what every detector works on. */
#pragma once

#include "record/channel.h"

/* The grid's points are called ticks. A QRS has little energy above 40 Hz, and its time is
 * interpolated between ticks. */
#define ISO_TICKS_PER_S 100
#define ISO_TICK_US (ISO_SECOND / ISO_TICKS_PER_S)
/* Ticks before and after every lead that may be read without a check. */
#define ISO_EXCERPT_PAD 128

typedef struct {
    float *values;     /* in the channel's steps; a straight line where the lead is lost */
    guint8 *lost;      /* 1 where samples are invalid, missing or stuck */
    float mv_per_step; /* 0 if it is not known */
} IsoExcerptLead;

typedef struct {
    gint64 first_tick;
    int length;
    int lead_count;
    IsoExcerptLead *leads;
} IsoExcerpt;

/* `channels` holds IsoChannels, at any rates. */
IsoExcerpt *iso_excerpt_read(const GPtrArray *channels, gint64 first_tick, int length,
                             GError **error);
void iso_excerpt_free(IsoExcerpt *excerpt);

static inline IsoTime iso_excerpt_time_at(const IsoExcerpt *excerpt, double tick)
{
    return excerpt->first_tick * ISO_TICK_US + iso_time_from_s(tick / ISO_TICKS_PER_S);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoExcerpt, iso_excerpt_free)
