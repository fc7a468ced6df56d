/* The stretches of an excerpt in which beats cannot be trusted. */
#pragma once

#include "analysis/beats/candidate.h"

/* The envelope's usual height at the sure ones among the IsoCandidates. 0 if they are too few, or
 * the lead shows nothing clean. */
float iso_noise_find_beat_level(const IsoEnvelope *envelope, int lead, const GArray *beats);
/* IsoSpans, sorted and disjoint. Both arrays hold IsoCandidates; `beats` are the chosen ones. */
GArray *iso_noise_find(const IsoEnvelope *envelope, const GArray *candidates, const GArray *beats);
/* Adds to such spans the complexes at `ticks` (int), which may be beats that were missed. */
void iso_noise_add_complexes(const IsoExcerpt *excerpt, const GArray *ticks, GArray *spans);
