/* The trained networks. tools/train makes their weights. */
#pragma once

#include "analysis/beats/perceptron.h"

#define ISO_CONTEXT_ROUNDS 2
/* The classifier is a committee, as one network's opinion of a new patient varies with its seed. */
#define ISO_COMMITTEE_SIZE 4
/* Its outputs stand for the first letters of ISO_BEAT_LETTERS. */
#define ISO_LEARNED_CLASSES 4

typedef struct {
    IsoPerceptron outline;
    IsoPerceptron context[ISO_CONTEXT_ROUNDS];
    IsoPerceptron committee[ISO_COMMITTEE_SIZE];
} IsoBeatModel;

/* With the weights that are compiled in. */
IsoBeatModel iso_beat_model_built_in(void);
