/* Gradient descent: orthogonalised momentum (Muon) for the hidden layers' matrices, which learn
 * several times faster with it, and AdamW for the biases and the last layer. */
#pragma once

#include <glib.h>

typedef struct {
    int count;
    float *weights;
    float *gradient; /* add to it; each step clears it */
    float *means;
    float *squares;
    double usual_length;
} Optimiser;

/* With random weights. */
Optimiser *optimiser_new(GRand *random);
void optimiser_free(Optimiser *optimiser);
void optimiser_step(Optimiser *optimiser, int step, int steps);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Optimiser, optimiser_free)
