/* Small sums that the detector and the classifier share. */
#pragma once

#include <glib.h>
#include <math.h>

/* How `a` compares with `b`, from -1 to 1: a logarithm of their ratio that cannot run away.
 * Neither is negative. */
static inline float iso_contrast(float a, float b)
{
    return (a - b) / (a + b + 1e-20F);
}

/* Keeps small values and bends large ones towards -1 and 1. */
static inline float iso_squash(float value)
{
    return value / (1 + fabsf(value));
}

/* From log odds to a probability. */
static inline float iso_sigmoid(float score)
{
    return 1 / (1 + expf(-score));
}

/* Where between -0.5 and 0.5 the parabola through three values peaks. */
static inline float iso_peak_offset(float before, float at, float after)
{
    float curvature = 2 * at - before - after;
    float offset = curvature > 0 ? (after - before) / (2 * curvature) : 0;
    return CLAMP(offset, -0.5F, 0.5F);
}

#define ISO_MAX_SORTED 128

typedef struct {
    int count;
    float values[ISO_MAX_SORTED];
} IsoSorted;

/* Of more than ISO_MAX_SORTED values, an even sample is taken. */
void iso_sorted_init(IsoSorted *sorted, const float *values, int count);

/* The value that `share` of the values lie under; 0 if there are none. */
static inline float iso_sorted_at(const IsoSorted *sorted, float share)
{
    int count = sorted->count;
    return count > 0 ? sorted->values[MIN(count - 1, (int)(share * (float)count))] : 0;
}

/* Both steps. */
float iso_quantile(const float *values, int count, float share);
