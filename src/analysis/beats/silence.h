/* Whether a long time without a beat is a pause, or one in which beats could not be seen. */
#pragma once

#include "analysis/beats/candidate.h"

/* Appends the IsoSpans of the latter kind. `beats` holds IsoCandidates, and `levels` the
 * envelope's height at them in each lead, or 0 where that is not known. */
void iso_silence_add_spans(const IsoEnvelope *envelope, const GArray *beats, const float *levels,
                           GArray *spans);
