/* Vector instructions, chosen when the program starts. */
#pragma once

/* Marks a function whose loops the compiler builds once for each instruction set. Such loops never
 * reorder a sum, so every processor gives the same bits. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define ISO_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#define ISO_HAS_WIDE_VECTORS __builtin_cpu_supports("avx512f")
#else
#define ISO_VECTORISED
#define ISO_HAS_WIDE_VECTORS 0
#endif

#define ISO_LANE_COUNT 8

/* Eight floats at any address, for sums whose order must be spelt out. */
typedef float IsoLanes
    __attribute__((vector_size(ISO_LANE_COUNT * sizeof(float)), aligned(4), may_alias));

__attribute__((always_inline)) static inline float iso_lanes_sum(const IsoLanes *lanes)
{
    typedef float Half __attribute__((vector_size(sizeof(IsoLanes) / 2)));
    Half half = __builtin_shufflevector(*lanes, *lanes, 0, 1, 2, 3) +
                __builtin_shufflevector(*lanes, *lanes, 4, 5, 6, 7);
    half += __builtin_shufflevector(half, half, 2, 3, 0, 1);
    return half[0] + half[1];
}

/* `count` is a multiple of ISO_LANE_COUNT. */
__attribute__((always_inline)) static inline float iso_dot(const float *a, const float *b,
                                                           int count)
{
    IsoLanes sum = {0};
    for (int i = 0; i < count; i += ISO_LANE_COUNT)
        sum += *(const IsoLanes *)(a + i) * *(const IsoLanes *)(b + i);
    return iso_lanes_sum(&sum);
}
