/* Complexes between the beats that look like beats too, but are far smaller: conducted beats among
 * huge ectopic ones, or a signal that has suddenly shrunk. */
#pragma once

#include "analysis/beats/candidate.h"

/* Their ticks (int), in order. `beats` holds IsoCandidates. */
GArray *iso_overlooked_find(const IsoEnvelope *envelope, const GArray *beats,
                            const IsoPerceptron *outline);
