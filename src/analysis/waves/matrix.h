/* The dense arithmetic of the wave network. Sums run in one fixed order, so every processor gives
 * the same bits. */
#pragma once

#include <glib.h>

#define ISO_MATRIX_ROW_MULTIPLE 4
#define ISO_MATRIX_COLUMN_MULTIPLE 16

/* out[r][c] += the sum over d of left[r][d] * right[d][c]. Steps are in floats, and rows may
 * overlap: that makes the product a convolution. */
typedef struct {
    float *out;
    int out_step;
    const float *left;
    int left_row_step;
    int left_depth_step;
    const float *right; /* `columns` to a row */
    int rows;
    int depth;
    int columns;
} IsoProduct;

void iso_matrix_multiply(const IsoProduct *product);

/* For these two, `count` is a multiple of 4. */
void iso_vector_add(float *values, const float *added, float factor, int count);
/* Zeroes the values whose gate is not positive. */
void iso_vector_gate(float *values, const float *gates, int count);
