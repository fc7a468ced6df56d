#include "analysis/beats/shape.h"

#include "analysis/beats/numbers.h"
#include "analysis/beats/vector.h"

enum {
    LAG_COUNT = 2 * ISO_SHAPE_SLACK + 1,
    PARTS = ISO_SHAPE_TICKS / ISO_LANE_COUNT,
};

/* Keeps a mean defined in a lead that was lost throughout. */
#define MIN_WEIGHT 1e-6F
#define MIN_ENERGY 1e-20F

ISO_VECTORISED static float distance(const IsoShapeView *a, const IsoShapeView *b)
{
    IsoLanes difference = {0};
    IsoLanes energy = {0};
    for (int lead = 0; lead < a->lead_count; lead++) {
        float weight = MIN(a->weights[lead], b->weights[lead]);
        const IsoLanes *x = (const IsoLanes *)(a->values + lead * a->stride);
        const IsoLanes *y = (const IsoLanes *)(b->values + lead * b->stride);
        for (int i = 0; i < PARTS; i++) {
            difference += weight * (x[i] - y[i]) * (x[i] - y[i]);
            energy += weight * (x[i] * x[i] + y[i] * y[i]);
        }
    }
    return iso_lanes_sum(&difference) / (iso_lanes_sum(&energy) + MIN_ENERGY);
}

float iso_shape_distance(IsoShapeView a, IsoShapeView b)
{
    return distance(&a, &b);
}

/* Gives the energy of both shapes as they stand, and their difference's at each lag. */
ISO_VECTORISED static float slide(const IsoShapeView *moving, const IsoShapeView *fixed,
                                  float *differences)
{
    IsoLanes sums[LAG_COUNT] = {0};
    IsoLanes energy = {0};
    for (int lead = 0; lead < moving->lead_count; lead++) {
        float weight = MIN(moving->weights[lead], fixed->weights[lead]);
        for (int i = 0; i < ISO_SHAPE_TICKS; i += ISO_LANE_COUNT) {
            const float *from = moving->values + lead * moving->stride + i;
            IsoLanes x = *(const IsoLanes *)from;
            IsoLanes y = *(const IsoLanes *)(fixed->values + lead * fixed->stride + i);
            energy += weight * (x * x + y * y);
            for (int lag = 0; lag < LAG_COUNT; lag++) {
                IsoLanes step = *(const IsoLanes *)(from + lag - ISO_SHAPE_SLACK) - y;
                sums[lag] += weight * step * step;
            }
        }
    }
    for (int lag = 0; lag < LAG_COUNT; lag++)
        differences[lag] = iso_lanes_sum(&sums[lag]);
    return iso_lanes_sum(&energy) + MIN_ENERGY;
}

float iso_shape_align(IsoShapeView moving, IsoShapeView fixed, float *lag)
{
    float differences[LAG_COUNT];
    float energy = slide(&moving, &fixed, differences);
    int best = ISO_SHAPE_SLACK;
    float lowest = differences[best];
    for (int i = 1; i < LAG_COUNT - 1; i++) {
        best = differences[i] < lowest ? i : best;
        lowest = MIN(differences[i], lowest);
    }
    const float *at = differences + best;
    float offset = iso_peak_offset(-at[-1], -at[0], -at[1]);
    *lag = (float)(best - ISO_SHAPE_SLACK) + offset;
    float least = at[0] + (at[1] - at[-1]) * offset / 4;
    return CLAMP(least / energy, 0, 2);
}

/* Catmull and Rom's cubic. */
ISO_VECTORISED static void interpolate(const float *values, float t, int count, float *restrict out)
{
    float a = ((2 - t) * t - 1) * t / 2;
    float b = ((3 * t - 5) * t * t + 2) / 2;
    float c = ((4 - 3 * t) * t + 1) * t / 2;
    float d = (t - 1) * t * t / 2;
    for (int i = 0; i < count; i += ISO_LANE_COUNT) {
        const float *at = values + i;
        *(IsoLanes *)(out + i) =
            (a * *(const IsoLanes *)(at - 1) + b * *(const IsoLanes *)at) +
            (c * *(const IsoLanes *)(at + 1) + d * *(const IsoLanes *)(at + 2));
    }
}

void iso_interpolate(const float *values, float position, int count, float *out)
{
    int whole = (int)position - (position < 0);
    interpolate(values + whole, position - (float)whole, count, out);
}

ISO_VECTORISED static void level(float *values, float gain, gboolean detrend)
{
    const float middle = (ISO_SHAPE_TICKS - 1) / 2.0F;
    float ones[ISO_SHAPE_TICKS];
    float ramp[ISO_SHAPE_TICKS];
    for (int i = 0; i < ISO_SHAPE_TICKS; i++) {
        ones[i] = 1;
        ramp[i] = (float)i - middle;
    }
    float mean = iso_dot(values, ones, ISO_SHAPE_TICKS) / ISO_SHAPE_TICKS;
    float slope = iso_dot(values, ramp, ISO_SHAPE_TICKS) / iso_dot(ramp, ramp, ISO_SHAPE_TICKS);
    for (int i = 0; i < ISO_SHAPE_TICKS; i++)
        values[i] = (values[i] - mean - (detrend ? slope : 0) * ramp[i]) * gain;
}

void iso_shape_level(float *values, float gain, gboolean detrend)
{
    level(values, gain, detrend);
}

ISO_VECTORISED static float energy_of(const IsoShapeView *shape)
{
    float energy = 0;
    float total = 1e-12F;
    for (int lead = 0; lead < shape->lead_count; lead++) {
        const float *values = shape->values + lead * shape->stride;
        energy += shape->weights[lead] * iso_dot(values, values, ISO_SHAPE_TICKS);
        total += shape->weights[lead];
    }
    return energy / total;
}

float iso_shape_energy(IsoShapeView shape)
{
    return energy_of(&shape);
}

IsoMeanShape *iso_mean_shape_new(int lead_count)
{
    IsoMeanShape *mean = g_malloc0(sizeof *mean + sizeof(float) * ISO_SHAPE_STRIDE * lead_count);
    mean->lead_count = lead_count;
    return mean;
}

ISO_VECTORISED static void add(IsoMeanShape *mean, const IsoShapeView *shape, float count)
{
    for (int lead = 0; lead < mean->lead_count; lead++) {
        float added = count * MAX(shape->weights[lead], MIN_WEIGHT);
        float total = mean->count * mean->weights[lead] + added;
        float share = added / total;
        const IsoLanes *from =
            (const IsoLanes *)(shape->values + lead * shape->stride - ISO_SHAPE_SLACK);
        IsoLanes *to = (IsoLanes *)(mean->values + lead * ISO_SHAPE_STRIDE);
        for (int i = 0; i < ISO_SHAPE_STRIDE / ISO_LANE_COUNT; i++)
            to[i] += share * (from[i] - to[i]);
        mean->weights[lead] = total / (mean->count + count);
    }
    mean->count += count;
}

void iso_mean_shape_add(IsoMeanShape *mean, IsoShapeView shape, float count)
{
    add(mean, &shape, count);
}

void iso_mean_shape_merge(IsoMeanShape *mean, const IsoMeanShape *other, float lag)
{
    enum {
        ROOM = 2 * ISO_SHAPE_SLACK
    };
    float moved[ISO_MAX_LEADS * ISO_SHAPE_STRIDE];
    float padded[ISO_SHAPE_STRIDE + 2 * ROOM] = {0};
    for (int lead = 0; lead < other->lead_count; lead++) {
        memcpy(padded + ROOM, other->values + lead * ISO_SHAPE_STRIDE,
               ISO_SHAPE_STRIDE * sizeof(float));
        iso_interpolate(padded + ROOM, lag, ISO_SHAPE_STRIDE, moved + lead * ISO_SHAPE_STRIDE);
    }
    IsoShapeView shape = iso_mean_shape_view(other);
    shape.values = moved + ISO_SHAPE_SLACK;
    iso_mean_shape_add(mean, shape, other->count);
}

float iso_mean_shape_find_peak(const IsoMeanShape *mean)
{
    /* Further out lie the troughs that the baseline's removal digs beside a complex. */
    const int reach = 7;
    const int middle = ISO_SHAPE_STRIDE / 2;
    float energies[ISO_SHAPE_STRIDE] = {0};
    for (int lead = 0; lead < mean->lead_count; lead++) {
        const float *values = mean->values + lead * ISO_SHAPE_STRIDE;
        for (int i = 0; i < ISO_SHAPE_STRIDE; i++)
            energies[i] += mean->weights[lead] * values[i] * values[i];
    }
    int best = middle;
    for (int i = middle - reach; i <= middle + reach; i++)
        best = energies[i] > energies[best] ? i : best;
    return (float)(best - middle) + iso_peak_offset(sqrtf(energies[best - 1]),
                                                    sqrtf(energies[best]),
                                                    sqrtf(energies[best + 1]));
}
