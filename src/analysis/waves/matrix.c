#include "analysis/waves/matrix.h"

typedef float Four __attribute__((vector_size(16), aligned(4), may_alias));
typedef float Eight __attribute__((vector_size(32), aligned(4), may_alias));
typedef int FourMasks __attribute__((vector_size(16)));

/* Four rows by two vectors of sums stay in registers while the depth is walked. The vector type
 * must match the instruction set, hence a macro. */
#define MULTIPLY_IN_TILES(Vector, product)                                                         \
    const IsoProduct p = *(product);                                                               \
    const int width = sizeof(Vector) / sizeof(float);                                              \
    const gssize step = p.left_row_step;                                                           \
    for (gssize row = 0; row < p.rows; row += ISO_MATRIX_ROW_MULTIPLE) {                           \
        for (int column = 0; column < p.columns; column += 2 * width) {                            \
            Vector a0 = {0}, a1 = {0}, b0 = {0}, b1 = {0}, c0 = {0}, c1 = {0}, d0 = {0}, d1 = {0}; \
            const float *left = p.left + row * step;                                               \
            const float *right = p.right + column;                                                 \
            for (gssize depth = 0; depth < p.depth; depth++) {                                     \
                const float *factors = left + depth * p.left_depth_step;                           \
                Vector low = *(const Vector *)(right + depth * p.columns);                         \
                Vector high = *(const Vector *)(right + depth * p.columns + width);                \
                a0 += factors[0] * low, a1 += factors[0] * high;                                   \
                b0 += factors[step] * low, b1 += factors[step] * high;                             \
                c0 += factors[2 * step] * low, c1 += factors[2 * step] * high;                     \
                d0 += factors[3 * step] * low, d1 += factors[3 * step] * high;                     \
            }                                                                                      \
            const Vector sums[ISO_MATRIX_ROW_MULTIPLE][2] = {                                      \
                {a0, a1}, {b0, b1}, {c0, c1}, {d0, d1}};                                           \
            for (int i = 0; i < ISO_MATRIX_ROW_MULTIPLE; i++) {                                    \
                float *out = p.out + (row + i) * p.out_step + column;                              \
                *(Vector *)out += sums[i][0], *(Vector *)(out + width) += sums[i][1];              \
            }                                                                                      \
        }                                                                                          \
    }

#ifdef __x86_64__
__attribute__((target("avx2"))) static void multiply_wide(const IsoProduct *product)
{
    MULTIPLY_IN_TILES(Eight, product);
}
#endif

void iso_matrix_multiply(const IsoProduct *product)
{
    g_assert(product->rows % ISO_MATRIX_ROW_MULTIPLE == 0);
    g_assert(product->columns % ISO_MATRIX_COLUMN_MULTIPLE == 0);
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        multiply_wide(product);
        return;
    }
#endif
    MULTIPLY_IN_TILES(Four, product);
}

void iso_vector_add(float *values, const float *added, float factor, int count)
{
    for (int i = 0; i < count; i += 4)
        *(Four *)(values + i) += factor * *(const Four *)(added + i);
}

void iso_vector_gate(float *values, const float *gates, int count)
{
    for (int i = 0; i < count; i += 4) {
        FourMasks open = *(const Four *)(gates + i) > 0;
        *(Four *)(values + i) = (Four)(open & (FourMasks) * (Four *)(values + i));
    }
}
