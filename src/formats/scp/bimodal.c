#include "formats/scp/bimodal.h"

#include <math.h>

/* Fitting steps past each correction, which brings it close to least squares in few rounds. */
#define FIT_ROUNDS 3
#define FIT_RELAXATION 1.4

/* Covers the samples up to `end`. What is left of a stretch after its last group is stored plain.
 */
static void add_groups(IsoScpBimodal *bimodal, gint64 end, guint factor, gint64 max_values)
{
    while (bimodal->length < end && bimodal->sizes->len < max_values) {
        guint8 size = end - bimodal->length >= factor ? factor : 1;
        g_array_append_val(bimodal->sizes, size);
        bimodal->length += size;
    }
}

static void mark_edge(IsoScpBimodal *bimodal, gint64 sample)
{
    if (sample >= 0 && sample < bimodal->length)
        bimodal->segments[sample] = 1;
}

void iso_scp_bimodal_init(IsoScpBimodal *bimodal, const IsoScpBeatMap *map, guint factor,
                          gint64 first, gint64 count, gint64 max_values)
{
    *bimodal = (IsoScpBimodal){.sizes = g_array_new(FALSE, FALSE, sizeof(guint8))};
    for (guint i = 0; i < map->beats->len; i++) {
        IsoScpRange range = g_array_index(map->beats, IsoScpBeat, i).protected;
        if (range.last < range.first || range.last < first)
            continue;
        add_groups(bimodal, MIN(range.first - first, count), factor, max_values);
        add_groups(bimodal, MIN(range.last + 1 - first, count), 1, max_values);
    }
    add_groups(bimodal, count, factor, max_values);

    bimodal->segments = g_new0(guint, bimodal->length + 1);
    for (guint i = 0; i < map->beats->len; i++) {
        IsoScpRange zone = g_array_index(map->beats, IsoScpBeat, i).zone;
        if (zone.last >= zone.first) {
            mark_edge(bimodal, zone.first - first);
            mark_edge(bimodal, zone.last + 1 - first);
        }
    }
    for (gint64 sample = 1; sample < bimodal->length; sample++)
        bimodal->segments[sample] += bimodal->segments[sample - 1];
}

void iso_scp_bimodal_clear(IsoScpBimodal *bimodal)
{
    g_clear_pointer(&bimodal->sizes, g_array_unref);
    g_clear_pointer(&bimodal->segments, g_free);
}

static void average_groups(const IsoScpBimodal *bimodal, const double *samples, double *values)
{
    for (guint i = 0; i < bimodal->sizes->len; i++) {
        guint size = g_array_index(bimodal->sizes, guint8, i);
        double sum = 0;
        for (guint k = 0; k < size; k++)
            sum += *samples++;
        values[i] = sum / size;
    }
}

/* The group on that side of this one's centre, or this one at the ends. */
static guint find_neighbour(guint index, guint count, double from_centre)
{
    return from_centre < 0 ? MAX(index, 1) - 1 : MIN(index + 1, count - 1);
}

/* Straight lines between the values, each of which lies at the centre of its group. No line
 * crosses the edge of a zone. */
static void interpolate(const IsoScpBimodal *bimodal, const double *values, double *samples)
{
    const guint8 *sizes = (const guint8 *)bimodal->sizes->data;
    const guint *segments = bimodal->segments;
    guint count = bimodal->sizes->len;
    for (guint i = 0; i < count; i++) {
        guint size = sizes[i];
        for (guint k = 0; k < size; k++) {
            double from_centre = k - (size - 1) / 2.0;
            guint other = find_neighbour(i, count, from_centre);
            gint64 other_start = other < i ? -(gint64)sizes[other] : other > i ? size : 0;
            gboolean joins_own = segments[k] == segments[size / 2];
            gboolean joins_other = segments[k] == segments[other_start + sizes[other] / 2];
            double share = joins_own == joins_other ? fabs(from_centre) * 2 / (size + sizes[other])
                                                    : joins_other;
            *samples++ = values[i] + share * (values[other] - values[i]);
        }
        segments += size;
    }
}

/* A mean of three rounds off the corners, but not across the step at the edge of a zone. */
static void smooth(const IsoScpBimodal *bimodal, double *samples)
{
    gint64 sample = 0;
    double previous = 0;
    for (guint i = 0; i < bimodal->sizes->len; i++) {
        guint size = g_array_index(bimodal->sizes, guint8, i);
        for (guint k = 0; k < size; k++, sample++) {
            double present = samples[sample];
            if (size > 1 && sample > 0 && sample + 1 < bimodal->length &&
                bimodal->segments[sample - 1] == bimodal->segments[sample + 1])
                samples[sample] = (previous + present + samples[sample + 1]) / 3;
            previous = present;
        }
    }
}

void iso_scp_bimodal_expand(const IsoScpBimodal *bimodal, const double *values, double *samples)
{
    interpolate(bimodal, values, samples);
    smooth(bimodal, samples);
}

/* Each group's mean error, with its neighbours' samples weighed in as the straight lines do. */
static void add_corrections(const IsoScpBimodal *bimodal, const double *errors, double *values)
{
    const guint8 *sizes = (const guint8 *)bimodal->sizes->data;
    guint count = bimodal->sizes->len;
    g_autofree double *sums = g_new0(double, count);
    g_autofree double *weights = g_new0(double, count);
    for (guint i = 0; i < count; i++) {
        for (guint k = 0; k < sizes[i]; k++, errors++) {
            double from_centre = k - (sizes[i] - 1) / 2.0;
            guint other = find_neighbour(i, count, from_centre);
            double share = fabs(from_centre) * 2 / (sizes[i] + sizes[other]);
            sums[i] += (1 - share) * *errors;
            weights[i] += 1 - share;
            sums[other] += share * *errors;
            weights[other] += share;
        }
    }
    for (guint i = 0; i < count; i++)
        values[i] += FIT_RELAXATION * sums[i] / weights[i];
}

void iso_scp_bimodal_fit(const IsoScpBimodal *bimodal, const double *samples, double *values)
{
    average_groups(bimodal, samples, values);
    g_autofree double *errors = g_new(double, bimodal->length + 1);
    for (guint round = 0; round < FIT_ROUNDS && bimodal->sizes->len < bimodal->length; round++) {
        iso_scp_bimodal_expand(bimodal, values, errors);
        for (gint64 i = 0; i < bimodal->length; i++)
            errors[i] = samples[i] - errors[i];
        add_corrections(bimodal, errors, values);
    }
}
