/* A very fast train of narrow complexes, as infants have. The networks learnt from adults, and take
 * it for noise. */
#pragma once

#include "analysis/beats/candidate.h"

/* Makes sure beats of the scored IsoCandidates that form such a train. */
void iso_tachycardia_confirm(const IsoEnvelope *envelope, GArray *candidates);
