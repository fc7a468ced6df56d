/* One training example: a piece of a lesson, changed at random in the ways in which recordings
 * differ and LUDB's do not. */
#pragma once

#include "lesson.h"

#define EXAMPLE_MOST_FRAMES 448
#define EXAMPLE_MOST_SAMPLES (EXAMPLE_MOST_FRAMES * ISO_NETWORK_FRAME)

typedef struct {
    IsoActivations *activations; /* with the input filled in; the caller frees it */
    int frames;
    float weight; /* of each frame in the loss */
    /* Class probabilities; all zero where nothing is known. */
    float targets[ISO_LEAD_COUNT][EXAMPLE_MOST_FRAMES][ISO_NETWORK_HEADS][ISO_NETWORK_CLASSES];
} Example;

/* A `plain` one keeps all its leads and gets no noise. */
void example_draw(Example *example, const Lesson *lesson, gboolean plain, GRand *random);
