/* The waveform of a beat in all leads, and how two of them compare. */
#pragma once

#include "analysis/beats/excerpt.h"

/* Shapes are compared over 240 ms, and kept with room on both sides to slide them. */
#define ISO_SHAPE_TICKS 24
#define ISO_SHAPE_SLACK 4
#define ISO_SHAPE_STRIDE (ISO_SHAPE_TICKS + 2 * ISO_SHAPE_SLACK)

/* A view of numbers that are held elsewhere. */
typedef struct {
    const float *values;  /* lead 0's first compared tick */
    const float *weights; /* each lead's quality */
    int stride;           /* from one lead to the next */
    int lead_count;
} IsoShapeView;

/* 0 for equal shapes, 1 for unrelated ones and 2 for opposite ones. */
float iso_shape_distance(IsoShapeView a, IsoShapeView b);
/* The least distance as `moving` slides; it fits best when read `lag` ticks later. */
float iso_shape_align(IsoShapeView moving, IsoShapeView fixed, float *lag);
/* The sum of squares, as a mean over the leads by their weights. */
float iso_shape_energy(IsoShapeView shape);
/* Takes the mean out of one lead's ISO_SHAPE_TICKS values, and the slope if asked; then scales. */
void iso_shape_level(float *values, float gain, gboolean detrend);
/* `count` values, a multiple of 8, from a place between ticks on. Reads two more on each side. */
void iso_interpolate(const float *values, float position, int count, float *out);

/* The running mean of many shapes. */
typedef struct {
    int lead_count;
    float count;
    float weights[ISO_MAX_LEADS];
    float values[]; /* ISO_SHAPE_STRIDE for each lead */
} IsoMeanShape;

/* Freed with g_free(). */
IsoMeanShape *iso_mean_shape_new(int lead_count);
/* `shape` stands for `count` beats, and has ISO_SHAPE_SLACK on both sides. */
void iso_mean_shape_add(IsoMeanShape *mean, IsoShapeView shape, float count);
/* Adds another mean as it looks when read `lag` ticks later. */
void iso_mean_shape_merge(IsoMeanShape *mean, const IsoMeanShape *other, float lag);
/* Ticks from the shape's middle to the tip of its largest deflection. */
float iso_mean_shape_find_peak(const IsoMeanShape *mean);

static inline IsoShapeView iso_mean_shape_view(const IsoMeanShape *mean)
{
    return (IsoShapeView){mean->values + ISO_SHAPE_SLACK, mean->weights, ISO_SHAPE_STRIDE,
                          mean->lead_count};
}
