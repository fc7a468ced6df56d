#include "analysis/episodes/shapes.h"

#include <glib/gi18n.h>

#include "analysis/episodes/stretch.h"
#include "base/error.h"
#include "base/order.h"

enum {
    VALUES = ISO_SHAPE_LEADS * ISO_SHAPE_POINTS,
    /* The QRS and its surroundings, from 100 ms before the beat to 160 ms after. */
    FIRST_COMPARED = 40,
    END_COMPARED = 105,
    BEATS_FOR_AXIS = 2000,
    POWER_ITERATIONS = 30,
    SPLIT_CHUNK = 256,
};

static gboolean read_shape(const IsoRecord *record, const IsoShapes *shapes, IsoTime time_us,
                           IsoShape *shape, GError **error)
{
    g_auto(IsoStretch) stretch = {0};
    IsoTime start_us = time_us - ISO_SHAPE_BEFORE_US;
    IsoSpan span = {start_us - ISO_SHAPE_STEP_US, start_us + ISO_SHAPE_POINTS * ISO_SHAPE_STEP_US};

    for (int i = 0; i < VALUES; i++)
        shape->points[i / ISO_SHAPE_POINTS][i % ISO_SHAPE_POINTS] = NAN;
    for (guint lead = 0; lead < shapes->lead_count; lead++) {
        float points[ISO_SHAPE_POINTS];
        if (!iso_stretch_read(&stretch, iso_record_get_channel(record, shapes->channels[lead]),
                              span, error))
            return FALSE;
        if (!iso_stretch_resample(&stretch, start_us, ISO_SHAPE_STEP_US, ISO_SHAPE_STEP_US,
                                  ISO_SHAPE_POINTS, points))
            continue;

        float mean = 0;
        for (int i = 0; i < ISO_SHAPE_POINTS; i++)
            mean += points[i] / ISO_SHAPE_POINTS;
        for (int i = 0; i < ISO_SHAPE_POINTS; i++)
            shape->points[lead][i] = points[i] - mean;
    }
    return TRUE;
}

static void find_median(IsoShapes *shapes)
{
    g_autofree float *values = g_new(float, shapes->count);

    for (guint lead = 0; lead < shapes->lead_count; lead++) {
        for (int i = 0; i < ISO_SHAPE_POINTS; i++) {
            guint count = 0;
            for (guint beat = 0; beat < shapes->count; beat++) {
                values[count] = shapes->beats[beat].points[lead][i];
                count += !isnan(values[count]);
            }
            iso_floats_sort(values, count);
            shapes->median.points[lead][i] = count > 0 ? values[count / 2] : NAN;
        }
    }
}

IsoShapes *iso_shapes_read(const IsoRecord *record, const IsoTemplate *source, guint most,
                           GError **error)
{
    guint count = MIN(most, source->beats->len);
    g_autofree IsoShapes *shapes = g_malloc0(sizeof(IsoShapes) + count * sizeof(IsoShape));

    shapes->lead_count = iso_pick_rhythm_channels(record, ISO_SHAPE_LEADS, shapes->channels);
    shapes->count = count;
    for (guint i = 0; i < count; i++) {
        guint member = (guint)((2 * (guint64)i + 1) * source->beats->len / (2 * (guint64)count));
        if (!read_shape(record, shapes, g_array_index(source->beats, IsoTime, member),
                        &shapes->beats[i], error))
            return NULL;
    }
    find_median(shapes);
    return g_steal_pointer(&shapes);
}

/* How far along `axis` a beat lies from the median. Slopes are compared, which the wandering of
 * the baseline leaves alone. Adds the beat's share of the next, better axis to `next`, if given. */
static float project(const IsoShapes *shapes, const IsoShape *beat, const IsoShape *axis,
                     IsoShape *next)
{
    IsoShape slopes;
    float along = 0;

    for (guint lead = 0; lead < shapes->lead_count; lead++) {
        const float *own = beat->points[lead];
        const float *median = shapes->median.points[lead];
        for (int i = FIRST_COMPARED; i < END_COMPARED; i++) {
            float slope = (own[i + 2] - own[i - 2]) - (median[i + 2] - median[i - 2]);
            slopes.points[lead][i] = isnan(slope) ? 0 : slope;
            along += slopes.points[lead][i] * axis->points[lead][i];
        }
    }
    for (guint lead = 0; next && lead < shapes->lead_count; lead++) {
        for (int i = FIRST_COMPARED; i < END_COMPARED; i++)
            next->points[lead][i] += along * slopes.points[lead][i];
    }
    return along;
}

/* Beats of one shape differ most in where exactly their mark lies: takes that direction out. */
static void ignore_shifts(const IsoShapes *shapes, IsoShape *axis)
{
    IsoShape shift = {0};
    float along = 0;
    float length = G_MINFLOAT;

    for (guint lead = 0; lead < shapes->lead_count; lead++) {
        const float *median = shapes->median.points[lead];
        for (int i = FIRST_COMPARED; i < END_COMPARED && !isnan(median[i]); i++) {
            float bend = (median[i + 3] - median[i - 1]) - (median[i + 1] - median[i - 3]);
            shift.points[lead][i] = bend;
            along += bend * axis->points[lead][i];
            length += bend * bend;
        }
    }
    for (guint lead = 0; lead < shapes->lead_count; lead++) {
        for (int i = FIRST_COMPARED; i < END_COMPARED; i++)
            axis->points[lead][i] -= along / length * shift.points[lead][i];
    }
}

/* The first principal component, by power iteration. */
static IsoShape find_main_axis(const IsoShapes *shapes)
{
    IsoShape axis;
    /* Any start will do that is not at right angles to the answer, as a flat one may be. */
    for (int i = 0; i < VALUES; i++)
        axis.points[i / ISO_SHAPE_POINTS][i % ISO_SHAPE_POINTS] = sinf((float)(i * i));

    for (int round = 0; round < POWER_ITERATIONS; round++) {
        IsoShape next = {0};
        float largest = G_MINFLOAT;
        for (guint beat = 0; beat < shapes->count; beat++)
            project(shapes, &shapes->beats[beat], &axis, &next);
        ignore_shifts(shapes, &next);
        for (int i = 0; i < VALUES; i++)
            largest = MAX(largest, fabsf(next.points[i / ISO_SHAPE_POINTS][i % ISO_SHAPE_POINTS]));
        for (int lead = 0; lead < ISO_SHAPE_LEADS; lead++) {
            for (int i = 0; i < ISO_SHAPE_POINTS; i++)
                axis.points[lead][i] = next.points[lead][i] / largest;
        }
    }
    return axis;
}

typedef struct {
    const IsoRecord *record;
    const IsoShapes *shapes;
    const GArray *times;
    IsoShape axis;
    float *places;
} Placing;

static gboolean place_chunk(gint64 chunk, gpointer data, GError **error)
{
    const Placing *placing = data;
    guint end = MIN(placing->times->len, (guint)(chunk + 1) * SPLIT_CHUNK);

    for (guint i = (guint)chunk * SPLIT_CHUNK; i < end; i++) {
        IsoShape shape;
        if (!read_shape(placing->record, placing->shapes, g_array_index(placing->times, IsoTime, i),
                        &shape, error))
            return FALSE;
        placing->places[i] = project(placing->shapes, &shape, &placing->axis, NULL);
    }
    return TRUE;
}

static void place_by_prematurity(const IsoRrSeries *intervals, const GArray *times, float *places)
{
    for (guint i = 0; i < times->len; i++) {
        guint beat =
            iso_beats_lower_bound(intervals->rhythm.beats, g_array_index(times, IsoTime, i));
        double ratio = intervals->rr_s[beat] * iso_rr_series_rate_bpm(intervals, beat) / 60;
        places[i] = isnan(ratio) ? 1 : (float)ratio;
    }
}

/* The cut that leaves the least variance within both parts (Otsu); NaN if all are equal. */
static float find_cut(const float *places, guint count)
{
    g_autofree float *sorted = g_memdup2(places, count * sizeof *places);
    double total = 0;
    double below = 0;
    double best = 0;
    float cut = NAN;

    iso_floats_sort(sorted, count);
    for (guint i = 0; i < count; i++)
        total += sorted[i];
    for (guint i = 1; i < count; i++) {
        below += sorted[i - 1];
        double distance = (total - below) / (count - i) - below / i;
        double between = distance * distance * i * (count - i);
        if (sorted[i] > sorted[i - 1] && between > best) {
            best = between;
            cut = sorted[i];
        }
    }
    return cut;
}

GArray *iso_template_split(const IsoRecord *record, const IsoRrSeries *intervals,
                           const IsoTemplate *source, const IsoJob *job, GError **error)
{
    const GArray *times = source->beats;
    g_autofree float *places = g_new0(float, times->len);
    g_autofree IsoShapes *shapes = iso_shapes_read(record, source, BEATS_FOR_AXIS, error);
    if (!shapes)
        return NULL;

    if (shapes->lead_count == 0) {
        place_by_prematurity(intervals, times, places);
    } else {
        Placing placing = {record, shapes, times, find_main_axis(shapes), places};
        if (!iso_parallel_for((times->len + SPLIT_CHUNK - 1) / SPLIT_CHUNK, place_chunk, &placing,
                              job, error))
            return NULL;
    }

    float cut = find_cut(places, times->len);
    if (isnan(cut)) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE, _("The beats of this template are all alike."));
        return NULL;
    }

    guint below = 0;
    for (guint i = 0; i < times->len; i++)
        below += places[i] < cut;
    GArray *smaller = g_array_new(FALSE, FALSE, sizeof(IsoTime));
    for (guint i = 0; i < times->len; i++) {
        if ((places[i] < cut) == (2 * below < times->len))
            g_array_append_vals(smaller, &g_array_index(times, IsoTime, i), 1);
    }
    return smaller;
}
