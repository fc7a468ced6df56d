#include "optimiser.h"

#include <string.h>

#include "analysis/waves/matrix.h"
#include "analysis/waves/network.h"
#include "dice.h"

#define PEAK_LEARNING_RATE 4e-3
#define WARM_UP_STEPS 100
#define WEIGHT_DECAY 0.15f
#define MOMENTUM 0.93f
#define SQUARE_MOMENTUM 0.99f
/* A gradient is cut to this multiple of the recent ones' length. */
#define LONGEST_GRADIENT 1.5
/* The RMS of an AdamW move, which the orthogonalised ones are scaled to. */
#define USUAL_MOVE 0.2f

Optimiser *optimiser_new(GRand *random)
{
    int count = iso_network_count_weights();
    Optimiser *optimiser = g_new(Optimiser, 1);
    float *all = g_new0(float, 4 * count);
    *optimiser = (Optimiser){count, all, all + count, all + 2 * count, all + 3 * count};

    /* He's rule, damped where a bypass already carries the signal. */
    for (int layer = 0; layer < ISO_NETWORK_LAYERS; layer++) {
        IsoLayerWeights at = iso_network_locate(layer);
        gboolean damped = iso_network_layers[layer].bypass || layer == ISO_NETWORK_LAYERS - 1;
        double limit = sqrt(6.0 * at.columns / (at.bias - at.own)) * (damped ? 0.4 : 1);
        for (int i = at.own; i < at.bias; i++)
            optimiser->weights[i] = uniform(random, -limit, limit);
    }
    return optimiser;
}

void optimiser_free(Optimiser *optimiser)
{
    g_free(optimiser->weights);
    g_free(optimiser);
}

static double length_of(const float *values, int count)
{
    double squares = 0;
    for (int i = 0; i < count; i++)
        squares += (double)values[i] * values[i];
    return sqrt(squares);
}

/* Brings all singular values near 1 by a quintic Newton-Schulz iteration. */
static void orthogonalise(float *matrix, int rows, int columns)
{
    const float linear = 3.4445f, cubic = -4.7750f, quintic = 2.0315f;
    const int iterations = 5;
    int size = rows * columns;
    g_autofree float *before = g_new(float, size);
    float shrink = 1 / (length_of(matrix, size) + 1e-12);
    for (int i = 0; i < size; i++)
        matrix[i] *= shrink;

    for (int iteration = 0; iteration < iterations; iteration++) {
        g_autofree float *gram = g_new0(float, columns *columns);
        g_autofree float *factor = g_new0(float, columns *columns);
        iso_matrix_multiply(
            &(IsoProduct){gram, columns, matrix, 1, columns, matrix, columns, rows, columns});
        iso_matrix_multiply(
            &(IsoProduct){factor, columns, gram, columns, 1, gram, columns, columns, columns});
        for (int i = 0; i < columns * columns; i++)
            factor[i] = quintic * factor[i] + cubic * gram[i] + (i % (columns + 1) ? 0 : linear);
        memcpy(before, matrix, size * sizeof(float));
        memset(matrix, 0, size * sizeof(float));
        iso_matrix_multiply(
            &(IsoProduct){matrix, columns, before, columns, 1, factor, rows, columns, columns});
    }
}

static void move_matrix(Optimiser *optimiser, IsoLayerWeights at, float rate)
{
    int size = at.bias - at.own;
    int rows = size / at.columns;
    float *move = optimiser->gradient + at.own;
    float *weights = optimiser->weights + at.own;
    iso_vector_add(move, optimiser->means + at.own, MOMENTUM / (1 - MOMENTUM), size);
    orthogonalise(move, rows, at.columns);
    iso_vector_add(weights, weights, -rate * WEIGHT_DECAY, size);
    iso_vector_add(weights, move, -rate * USUAL_MOVE * sqrtf((float)MAX(rows, at.columns)), size);
}

static void move_singly(Optimiser *optimiser, int from, int to, float rate, int step)
{
    float unbias = sqrtf(1 - powf(SQUARE_MOMENTUM, step + 1)) / (1 - powf(MOMENTUM, step + 1));
    for (int i = from; i < to; i++) {
        float slope = optimiser->gradient[i];
        optimiser->squares[i] += (1 - SQUARE_MOMENTUM) * (slope * slope - optimiser->squares[i]);
        float move = unbias * optimiser->means[i] / (sqrtf(optimiser->squares[i]) + 1e-8f);
        optimiser->weights[i] -= rate * (move + WEIGHT_DECAY * optimiser->weights[i]);
    }
}

void optimiser_step(Optimiser *optimiser, int step, int steps)
{
    double length = length_of(optimiser->gradient, optimiser->count);
    double allowed = step == 0 ? length : fmin(length, LONGEST_GRADIENT * optimiser->usual_length);
    optimiser->usual_length += (allowed - optimiser->usual_length) * (step == 0 ? 1 : 0.05);
    float cut = length > 0 ? allowed / length : 0;
    for (int i = 0; i < optimiser->count; i++) {
        /* The tiny term keeps the moments of unused weights from becoming denormal. */
        optimiser->gradient[i] = cut * optimiser->gradient[i] + 1e-15f;
        optimiser->means[i] += (1 - MOMENTUM) * (optimiser->gradient[i] - optimiser->means[i]);
    }

    float rate = PEAK_LEARNING_RATE * fmin((step + 1.0) / WARM_UP_STEPS, 1 - (double)step / steps);
    for (int layer = 0; layer < ISO_NETWORK_LAYERS; layer++) {
        IsoLayerWeights at = iso_network_locate(layer);
        gboolean hidden = layer < ISO_NETWORK_LAYERS - 1;
        if (hidden)
            move_matrix(optimiser, at, rate);
        move_singly(optimiser, hidden ? at.bias : at.own, at.end, rate, step);
    }
    memset(optimiser->gradient, 0, optimiser->count * sizeof(float));
}
