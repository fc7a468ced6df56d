/* Fits a network's weights to examples, and writes weights for the compiler. */
#pragma once

#include "analysis/beats/perceptron.h"

/* Sets the slope of one case's loss for each of its outputs. */
typedef void (*LossSlope)(const float *outputs, int target, float *slopes);

typedef struct {
    int input_count;
    int rows_per_case; /* the network sees each row; the loss sees their outputs together */
    LossSlope slope;
    GArray *inputs;      /* float */
    GArray *targets;     /* guint8 */
    GArray *importances; /* float */
} Examples;

Examples examples_new(int input_count, int rows_per_case, LossSlope slope);
void examples_add(Examples *examples, const float *rows, int target, float importance);
void examples_clear(Examples *examples);

/* Both give the network new weights, which `store` then owns. Adam takes small batches, which
 * suits very many examples. Rprop takes all examples for each step. */
void fit_with_adam(IsoPerceptron *network, const Examples *examples, int epochs, guint32 seed,
                   GPtrArray *store);
void fit_with_rprop(IsoPerceptron *network, const Examples *examples, int epochs, float decay,
                    guint32 seed, GPtrArray *store);

/* What Rprop remembers of one weight; zeroed at the start. */
typedef struct {
    float step;
    float slope;
} RpropState;

/* Rprop without weight backtracking (Igel and Hüsken's iRprop-). */
void rprop_step(float *weights, const float *slopes, RpropState *states, int count);

/* The weights of the networks, one after another, as the body of a C array. */
gboolean weights_write(const char *path, const char *command, const IsoPerceptron *const *networks,
                       int count, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Examples, examples_clear)
