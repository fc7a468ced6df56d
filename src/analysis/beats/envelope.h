/* How much QRS-like activity each lead shows, how good the lead is just then, and their blend. */
#pragma once

#include "analysis/beats/excerpt.h"

typedef struct {
    float level;  /* the envelope's height at a typical beat */
    float floor;  /* its height between beats */
    float weight; /* 0 for a lost lead, up to 1 for a clean one */
} IsoLeadState;

typedef struct {
    float *band;     /* about 8 to 22 Hz; padded like the excerpt */
    float *envelope; /* the band's running RMS; padded too */
    IsoLeadState *blocks;
    float clean_level; /* of the excerpt's clean beats; 0 without any */
} IsoLeadEnvelope;

typedef struct {
    const IsoExcerpt *excerpt;
    int block_count;
    IsoLeadEnvelope *leads;
    float *blend; /* about 1 at a typical beat; padded */
} IsoEnvelope;

/* The excerpt must outlive it. */
IsoEnvelope *iso_envelope_new(const IsoExcerpt *excerpt);
void iso_envelope_free(IsoEnvelope *envelope);

/* The state that the lead would have if what lies at the tick were its typical beat. */
IsoLeadState iso_envelope_state_for(const IsoEnvelope *envelope, int lead, int tick);

static inline const IsoLeadState *iso_envelope_state_at(const IsoEnvelope *envelope, int lead,
                                                        int tick)
{
    return &envelope->leads[lead].blocks[tick / ISO_BLOCK_TICKS];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoEnvelope, iso_envelope_free)
