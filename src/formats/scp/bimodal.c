#include "formats/scp/bimodal.h"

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
        bimodal->edges[sample] = TRUE;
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

    bimodal->edges = g_malloc0(bimodal->length + 1);
    for (guint i = 0; i < map->beats->len; i++) {
        IsoScpRange zone = g_array_index(map->beats, IsoScpBeat, i).zone;
        if (zone.last >= zone.first) {
            mark_edge(bimodal, zone.first - first);
            mark_edge(bimodal, zone.last + 1 - first);
        }
    }
}

void iso_scp_bimodal_clear(IsoScpBimodal *bimodal)
{
    g_clear_pointer(&bimodal->sizes, g_array_unref);
    g_clear_pointer(&bimodal->edges, g_free);
}

void iso_scp_bimodal_reduce(const IsoScpBimodal *bimodal, const double *samples, double *values)
{
    for (guint i = 0; i < bimodal->sizes->len; i++) {
        guint size = g_array_index(bimodal->sizes, guint8, i);
        double sum = 0;
        for (guint k = 0; k < size; k++)
            sum += *samples++;
        values[i] = sum / size;
    }
}

/* Straight lines between the values, each of which lies at the centre of its group. */
static void interpolate(const IsoScpBimodal *bimodal, const double *values, double *samples)
{
    const guint8 *sizes = (const guint8 *)bimodal->sizes->data;
    guint count = bimodal->sizes->len;
    for (guint i = 0; i < count; i++) {
        guint before = i > 0 ? i - 1 : i;
        guint after = i + 1 < count ? i + 1 : i;
        double slope_before = (values[i] - values[before]) * 2 / (sizes[i] + sizes[before]);
        double slope_after = (values[after] - values[i]) * 2 / (sizes[i] + sizes[after]);
        for (guint k = 0; k < sizes[i]; k++) {
            double from_centre = k - (sizes[i] - 1) / 2.0;
            *samples++ = values[i] + from_centre * (from_centre < 0 ? slope_before : slope_after);
        }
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
            if (size > 1 && sample > 0 && sample + 1 < bimodal->length && !bimodal->edges[sample] &&
                !bimodal->edges[sample + 1])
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
