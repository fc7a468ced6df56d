#include "analysis/beats/width.h"

#include "analysis/beats/vector.h"

/* A complex has begun once this share of its slopes' energy has passed. */
#define ONSET_SHARE 0.04F

ISO_VECTORISED static IsoWidth measure(IsoShapeView shape)
{
    float slopes[ISO_SHAPE_TICKS] = {0};
    float squares[ISO_SHAPE_TICKS] = {0};
    float times[ISO_SHAPE_TICKS];
    float moments[ISO_SHAPE_TICKS];
    float ones[ISO_SHAPE_TICKS];
    for (int lead = 0; lead < shape.lead_count; lead++) {
        const float *values = shape.values + lead * shape.stride;
        for (int i = 0; i < ISO_SHAPE_TICKS; i++) {
            float slope = values[i + 1] - values[i];
            slopes[i] += shape.weights[lead] * slope * slope;
            squares[i] += shape.weights[lead] * values[i] * values[i];
        }
    }
    for (int i = 0; i < ISO_SHAPE_TICKS; i++) {
        ones[i] = 1;
        times[i] = (float)i;
        moments[i] = times[i] * slopes[i];
    }
    float total = iso_dot(slopes, ones, ISO_SHAPE_TICKS) + 1e-12F;
    float middle = iso_dot(slopes, times, ISO_SHAPE_TICKS) / total;
    float variance = iso_dot(moments, times, ISO_SHAPE_TICKS) / total - middle * middle;
    return (IsoWidth){
        .slowness = sqrtf(iso_dot(squares, ones, ISO_SHAPE_TICKS) / total),
        .duration = total * total / (iso_dot(slopes, slopes, ISO_SHAPE_TICKS) + 1e-24F),
        .spread = sqrtf(MAX(0, variance)),
    };
}

IsoWidth iso_width_measure(IsoShapeView shape)
{
    return measure(shape);
}

float iso_width_find_onset(IsoShapeView shape)
{
    float slopes[ISO_SHAPE_TICKS] = {0};
    float total = 0;
    for (int lead = 0; lead < shape.lead_count; lead++) {
        const float *values = shape.values + lead * shape.stride;
        for (int i = 0; i < ISO_SHAPE_TICKS; i++)
            slopes[i] +=
                shape.weights[lead] * (values[i + 1] - values[i]) * (values[i + 1] - values[i]);
    }
    for (int i = 0; i < ISO_SHAPE_TICKS; i++)
        total += slopes[i];
    float left = ONSET_SHARE * total;
    int tick = 0;
    for (; tick < ISO_SHAPE_TICKS - 1 && slopes[tick] < left; tick++)
        left -= slopes[tick];
    return (float)tick + MIN(1, left / (slopes[tick] + 1e-20F)) - ISO_SHAPE_TICKS / 2.0F;
}
