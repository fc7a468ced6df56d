/* The stretches of an excerpt in which beats cannot be trusted. */
#pragma once

#include "analysis/beats/candidate.h"

/* IsoSpans, sorted and disjoint. Both arrays hold IsoCandidates; `beats` are the chosen ones. */
GArray *iso_noise_find(const IsoEnvelope *envelope, const GArray *candidates, const GArray *beats);
