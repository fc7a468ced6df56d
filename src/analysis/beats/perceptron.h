/* A perceptron with two hidden layers of rectified units and linear outputs. */
#pragma once

#include <glib.h>

#define ISO_PERCEPTRON_LAYERS 3
#define ISO_PERCEPTRON_MAX_WIDTH 80

typedef struct {
    int widths[ISO_PERCEPTRON_LAYERS + 1]; /* inputs, hidden units, outputs */
    const float *weights; /* for each layer: a row for each input, then a row of biases */
} IsoPerceptron;

int iso_perceptron_count_weights(const IsoPerceptron *network);
/* `inputs` and `outputs` hold one row for each of `count` cases. */
void iso_perceptron_run(const IsoPerceptron *network, const float *inputs, int count,
                        float *outputs);
/* One layer of that, with the weights that start at `weights`. */
void iso_layer_run(const float *weights, int input_count, int output_count, const float *inputs,
                   int count, float *outputs);
void iso_rectify(float *values, int count);

/* A matrix that may be read along either axis. */
typedef struct {
    const float *values;
    int row_stride;
    int column_stride;
} IsoMatrixView;

/* sum += left x right, where `left` is rows x inner and the other two are dense. */
void iso_matrix_add_product(float *sum, IsoMatrixView left, const float *right, int rows, int inner,
                            int columns);

/* Turns scores into shares that add up to 1. */
void iso_softmax(float *values, int count);
