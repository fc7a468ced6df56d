/* The median beat of every lead, calibrated or not, with the bounds that the analysis found. */
#pragma once

#include "analysis/waves/measure.h"
#include "analysis/waves/passage.h"

typedef enum {
    ISO_QUALITY_GOOD,
    ISO_QUALITY_NOISY, /* measured all the same */
    ISO_QUALITY_FLAT,  /* or without valid samples; not measured */
} IsoLeadQuality;

typedef struct {
    gboolean calibrated; /* FALSE: the values are scaled to a height of 1 and are no voltages */
    IsoLeadQuality quality;
    double noise_share;                /* the noise on single beats, over the beat's height */
    double bounds_ms[ISO_BOUND_COUNT]; /* of this lead alone */
    double t_onset_ms;
} IsoTypicalLead;

/* Times count from the start of `shapes`. */
struct IsoTypicalBeat {
    IsoMedianBeat *shapes; /* with lead I, the standard leads first; else in the file's order */
    IsoTypicalLead *leads; /* one for each of its leads */
    double bounds_ms[ISO_BOUND_COUNT];
    /* The fiducial of the reader's marks. Unlike the beats' time, it stays with the shape when the
     * detector changes. */
    double centre_ms;
    char label; /* the IsoBeatClass of the beats in it */
};

/* NULL if no beat is usable. */
IsoTypicalBeat *iso_typical_beat_new(const IsoRecord *record, const IsoPassage *passage);
void iso_typical_beat_free(IsoTypicalBeat *typical);

/* The calibrated leads alone; NULL if there is none. */
IsoMedianBeat *iso_typical_beat_get_voltages(const IsoTypicalBeat *typical);
/* A lead's isoelectric level; NaN if it cannot be told. */
double iso_typical_beat_level(const IsoTypicalBeat *typical, guint lead, double qrs_onset_ms);
