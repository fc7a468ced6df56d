/* What the wave network makes of a clip: how likely each wave is, frame by frame. */
#pragma once

#include "analysis/waves/clip.h"
#include "analysis/waves/wave.h"

#define ISO_FRAME_MS 8

typedef struct {
    int frames;
    guint lead_count;
    IsoTime start_us; /* of the first frame */
    float *values;
} IsoChances;

IsoChances *iso_chances_new(const IsoClip *clip);
void iso_chances_free(IsoChances *chances);

/* One probability for each frame. With `lead` at the lead count: that of the global wave. */
static inline float *iso_chances_of(const IsoChances *chances, guint lead, IsoWaveKind kind)
{
    return chances->values + ((gsize)lead * ISO_WAVE_KIND_COUNT + kind) * chances->frames;
}

/* Frame n lasts from position n to position n + 1. */
static inline IsoTime iso_chances_time(const IsoChances *chances, double position)
{
    return chances->start_us + iso_time_from_s(position * ISO_FRAME_MS / 1000);
}

static inline int iso_chances_frame(const IsoChances *chances, IsoTime time_us)
{
    return (int)((time_us - chances->start_us) / (ISO_FRAME_MS * ISO_MILLISECOND));
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoChances, iso_chances_free)
