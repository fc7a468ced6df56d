/* Onset, peak and end of the waves around known beats. */
#pragma once

#include "analysis/waves/clip.h"
#include "analysis/waves/wave.h"

/* Both hold IsoWaves, in order and without overlap within a lead. */
typedef struct {
    GArray *waves;  /* by lead and then time, with the clip's channel numbers */
    GArray *global; /* over all leads; channel and peak mean nothing */
} IsoDelineation;

/* Gives the QRS and T of the IsoBeats that lie in `wanted`, and the P waves that do. A wave that is
 * cut by the clip's edge or by an invalid sample is left out. */
void iso_delineate(const IsoClip *clip, const GArray *beats, IsoSpan wanted,
                   IsoDelineation *result);
void iso_delineation_clear(IsoDelineation *delineation);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoDelineation, iso_delineation_clear)
