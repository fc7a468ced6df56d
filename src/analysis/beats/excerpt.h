/* A stretch of a record's ECG leads on one coarse grid: what every detector works on. */
#pragma once

#include "record/channel.h"

/* The grid's points are called ticks. A QRS has little energy above 40 Hz, and its time is
 * interpolated between ticks. */
#define ISO_TICKS_PER_S 100
#define ISO_TICK_US (ISO_SECOND / ISO_TICKS_PER_S)
/* What changes slowly is kept for blocks of this length. */
#define ISO_BLOCK_TICKS 32
/* No two beats come closer together. */
#define ISO_REFRACTORY_TICKS 20
/* What stands in for the interval between beats while none is known. */
#define ISO_USUAL_INTERVAL_TICKS (0.8F * ISO_TICKS_PER_S)
/* Ticks before and after every lead that may be read without a check. */
#define ISO_EXCERPT_PAD 128
/* Leads past this many add time and memory, and no accuracy. */
#define ISO_MAX_LEADS 32

typedef struct {
    float *values;       /* in the channel's steps; a straight line where the lead is lost */
    guint8 *lost;        /* 1 where samples are invalid, missing or stuck */
    float *ripples;      /* for each block, the height of the hum that the grid hides */
    float earlier_level; /* the height of its beats before the excerpt, if known; else 0 */
} IsoExcerptLead;

typedef struct {
    const GPtrArray *channels; /* not owned */
    gint64 first_tick;
    int length;
    int lead_count;
    IsoExcerptLead *leads;
} IsoExcerpt;

/* A series whose padding is zero and whose `length` values are not yet set. */
float *iso_padded_new(int length);
void iso_padded_free(float *values);

/* `channels` holds up to ISO_MAX_LEADS IsoChannels, at any rates, and must outlive the result. */
IsoExcerpt *iso_excerpt_read(const GPtrArray *channels, gint64 first_tick, int length,
                             GError **error);
void iso_excerpt_free(IsoExcerpt *excerpt);
/* Draws a straight line through each loss, so that its edges do not look like beats, and fills the
 * padding. Reading does this; whoever changes a lead does it again. */
void iso_excerpt_bridge_losses(IsoExcerptLead *lead, int length);

/* Whether two values of a lead can come from one constant sample. */
static inline gboolean iso_is_same_step(float a, float b)
{
    /* Kernels of different phases round a constant differently. */
    return fabsf(a - b) <= 0.02F + 1e-6F * fabsf(a);
}

static inline IsoTime iso_excerpt_time_at(const IsoExcerpt *excerpt, double tick)
{
    return excerpt->first_tick * ISO_TICK_US + iso_time_from_s(tick / ISO_TICKS_PER_S);
}

/* Appends the IsoSpan of the ticks from..to, as far as they lie in the excerpt. */
void iso_excerpt_add_span(const IsoExcerpt *excerpt, int from, int to, GArray *spans);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoExcerpt, iso_excerpt_free)
