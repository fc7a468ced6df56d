/* Peaks of the blended envelope, and how much each looks like a QRS in the leads that show it. */
#pragma once

#include "analysis/beats/envelope.h"
#include "analysis/beats/perceptron.h"

#define ISO_OUTLINE_INPUTS 64
/* The outline network gives these for one lead. */
enum {
    ISO_OUTLINE_SCORE, /* log odds of a beat */
    ISO_OUTLINE_TRUST, /* the lead's say, before the softmax over all leads */
    ISO_OUTLINE_OUTPUTS,
};

typedef struct {
    int tick;
    float outline_score; /* log odds from the waveform alone */
    float score;         /* log odds from all that is known so far */
} IsoCandidate;

/* IsoCandidates in time order, not yet scored. */
GArray *iso_candidates_find(const IsoEnvelope *envelope);
/* What the outline network sees of one lead. */
void iso_candidate_describe(const IsoEnvelope *envelope, int lead, int tick,
                            float inputs[ISO_OUTLINE_INPUTS]);
/* Scores the candidates and drops the hopeless ones. */
void iso_candidates_score(GArray *candidates, const IsoEnvelope *envelope,
                          const IsoPerceptron *network);
/* The outline score that the waveform at a tick would have if beats were of its size. */
float iso_candidate_score_alone(const IsoEnvelope *envelope, int tick,
                                const IsoPerceptron *network);
/* The IsoCandidates that are more likely beats than not, and likelier than any too close by. */
GArray *iso_candidates_choose(const GArray *candidates);
