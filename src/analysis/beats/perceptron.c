#include "analysis/beats/perceptron.h"

#include "analysis/beats/vector.h"

#include <math.h>

enum {
    /* A tile of the product fits the registers. */
    TILE_ROWS = 4,
    TILE_COLUMNS = 2 * ISO_LANE_COUNT,
    /* Cases that go through all layers together stay in the first cache. */
    BATCH = 32,
};

/* Adds two vectors' width of columns for a few rows. Every sum runs in the same order, whatever
 * the type of vector. */
#define DEFINE_ADD_TILE(name, Vector)                                                              \
    __attribute__((always_inline)) static inline void name(float *sum, IsoMatrixView left,         \
                                                           const float *right, const int rows,     \
                                                           int inner, int columns)                 \
    {                                                                                              \
        typedef Vector Half;                                                                       \
        Half tile[TILE_ROWS][2];                                                                   \
        for (int row = 0; row < rows; row++)                                                       \
            for (int half = 0; half < 2; half++)                                                   \
                tile[row][half] = ((Half *)(sum + row * columns))[half];                           \
        for (int k = 0; k < inner; k++, right += columns, left.values += left.column_stride)       \
            for (int row = 0; row < rows; row++)                                                   \
                for (int half = 0; half < 2; half++)                                               \
                    tile[row][half] +=                                                             \
                        left.values[row * left.row_stride] * ((const Half *)right)[half];          \
        for (int row = 0; row < rows; row++)                                                       \
            for (int half = 0; half < 2; half++)                                                   \
                ((Half *)(sum + row * columns))[half] = tile[row][half];                           \
    }

typedef float WideLanes __attribute__((vector_size(2 * sizeof(IsoLanes)), aligned(4), may_alias));

DEFINE_ADD_TILE(add_tile, IsoLanes)
DEFINE_ADD_TILE(add_wide_tile, WideLanes)

__attribute__((always_inline)) static inline void
add_rows(float *sum, IsoMatrixView left, const float *right, const int rows, int inner, int columns)
{
    int column = 0;
    for (; ISO_HAS_WIDE_VECTORS && column + 2 * TILE_COLUMNS <= columns; column += 2 * TILE_COLUMNS)
        add_wide_tile(sum + column, left, right + column, rows, inner, columns);
    for (; column + TILE_COLUMNS <= columns; column += TILE_COLUMNS)
        add_tile(sum + column, left, right + column, rows, inner, columns);
    for (; column < columns; column++) {
        float totals[TILE_ROWS] = {0};
        for (int k = 0; k < inner; k++)
            for (int row = 0; row < rows; row++)
                totals[row] += left.values[row * left.row_stride + k * left.column_stride] *
                               right[k * columns + column];
        for (int row = 0; row < rows; row++)
            sum[row * columns + column] += totals[row];
    }
}

ISO_VECTORISED static void add_product(float *sum, IsoMatrixView left, const float *right, int rows,
                                       int inner, int columns)
{
    for (; rows >= TILE_ROWS; rows -= TILE_ROWS) {
        add_rows(sum, left, right, TILE_ROWS, inner, columns);
        sum += TILE_ROWS * columns;
        left.values += TILE_ROWS * left.row_stride;
    }
    for (; rows > 0; rows--) {
        add_rows(sum, left, right, 1, inner, columns);
        sum += columns;
        left.values += left.row_stride;
    }
}

void iso_matrix_add_product(float *sum, IsoMatrixView left, const float *right, int rows, int inner,
                            int columns)
{
    add_product(sum, left, right, rows, inner, columns);
}

void iso_rectify(float *values, int count)
{
    for (int i = 0; i < count; i++)
        values[i] = values[i] > 0 ? values[i] : 0;
}

void iso_layer_run(const float *weights, int input_count, int output_count, const float *inputs,
                   int count, float *outputs)
{
    const float *biases = weights + input_count * output_count;
    for (int i = 0; i < count; i++)
        memcpy(outputs + i * output_count, biases, output_count * sizeof *outputs);
    add_product(outputs, (IsoMatrixView){inputs, input_count, 1}, weights, count, input_count,
                output_count);
}

int iso_perceptron_count_weights(const IsoPerceptron *network)
{
    int count = 0;
    for (int layer = 0; layer < ISO_PERCEPTRON_LAYERS; layer++)
        count += (network->widths[layer] + 1) * network->widths[layer + 1];
    return count;
}

void iso_perceptron_run(const IsoPerceptron *network, const float *inputs, int count,
                        float *outputs)
{
    const int *widths = network->widths;
    float hidden[ISO_PERCEPTRON_LAYERS - 1][BATCH * ISO_PERCEPTRON_MAX_WIDTH];
    for (int done = 0; done < count; done += BATCH) {
        int cases = MIN(BATCH, count - done);
        const float *weights = network->weights;
        const float *from = inputs + (gsize)done * widths[0];
        for (int layer = 0; layer < ISO_PERCEPTRON_LAYERS; layer++) {
            gboolean last = layer == ISO_PERCEPTRON_LAYERS - 1;
            float *to = last ? outputs + (gsize)done * widths[layer + 1] : hidden[layer];
            iso_layer_run(weights, widths[layer], widths[layer + 1], from, cases, to);
            if (!last)
                iso_rectify(to, cases * widths[layer + 1]);
            weights += (widths[layer] + 1) * widths[layer + 1];
            from = to;
        }
    }
}

void iso_softmax(float *values, int count)
{
    float highest = values[0];
    for (int i = 1; i < count; i++)
        highest = MAX(highest, values[i]);
    float sum = 0;
    for (int i = 0; i < count; i++) {
        values[i] = expf(values[i] - highest);
        sum += values[i];
    }
    for (int i = 0; i < count; i++)
        values[i] /= sum;
}
