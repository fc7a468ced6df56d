#include "formats/scp/reference.h"

#include <math.h>

/* A mean of fewer beats costs more than it saves. */
#define FEWEST_BEATS 3
/* A beat from before its P wave to after its T wave, but no longer than the rhythm allows. */
#define LONGEST_BEFORE_MS 280
#define LONGEST_AFTER_MS 480
/* Where one beat ends and the next begins, as a share of the interval between them. */
#define BOUNDARY_SHARE 0.62
#define QRS_HALF_MS 80
/* Slopes over this time show the QRS and little of the baseline or the noise. */
#define SLOPE_MS 6

static IsoScpBeat *get_beat(const IsoScpContent *content, guint index)
{
    return &g_array_index(content->map.beats, IsoScpBeat, index);
}

static gint64 to_samples(const IsoScpContent *content, double time_ms)
{
    return llround(time_ms * 1000 / content->rhythm.interval_us);
}

static double reference_gain(const IsoScpContent *content)
{
    return (double)content->reference.nanovolts / content->rhythm.nanovolts;
}

/* The mean of the dominant beats that lie whole in the rhythm, with both its ends at zero. */
static gboolean average(IsoScpContent *content)
{
    IsoScpTrace *reference = &content->reference;
    gint64 length = reference->length;
    g_autofree double *sums = g_new(double, length);
    for (guint lead = 0; lead < reference->lead_count; lead++) {
        const gint32 *samples = iso_scp_trace_lead(&content->rhythm, lead);
        memset(sums, 0, length * sizeof *sums);
        guint count = 0;
        for (guint k = 0; k < content->map.beats->len; k++) {
            gint64 start = get_beat(content, k)->fiducial - content->map.reference_fiducial;
            if (get_beat(content, k)->type != ISO_SCP_DOMINANT_TYPE || start < 0 ||
                start + length > content->frames)
                continue;
            for (gint64 i = 0; i < length; i++)
                sums[i] += samples[start + i];
            count++;
        }
        if (count < FEWEST_BEATS)
            return FALSE;
        gint32 *values = iso_scp_trace_lead(reference, lead);
        for (gint64 i = 0; i < length; i++) {
            double line = sums[0] + (sums[length - 1] - sums[0]) * (double)i / (double)(length - 1);
            values[i] = (gint32)CLAMP(lround((sums[i] - line) / count), G_MININT16, G_MAXINT16);
        }
    }
    return TRUE;
}

static gboolean create_reference(IsoScpContent *content)
{
    guint count = content->map.beats->len;
    double interval =
        (double)(get_beat(content, count - 1)->fiducial - get_beat(content, 0)->fiducial) /
        (count - 1);
    gint64 before =
        MIN(to_samples(content, LONGEST_BEFORE_MS), (gint64)(interval * (1 - BOUNDARY_SHARE)));
    gint64 after = MIN(to_samples(content, LONGEST_AFTER_MS), (gint64)(interval * BOUNDARY_SHARE));
    if (before < 2 || before + after >= G_MAXINT16)
        return FALSE;
    iso_scp_content_allocate_reference(content, before + after);
    content->reference.nanovolts = content->rhythm.nanovolts;
    content->map.reference_fiducial = (int)before;
    return average(content);
}

/* The squared slopes that are left of the QRS at `fiducial` under `gain` times the reference. */
static double measure_misfit(const IsoScpContent *content, gint64 fiducial, double gain)
{
    gint64 lag = MAX(to_samples(content, SLOPE_MS), 1);
    gint64 centre = content->map.reference_fiducial;
    gint64 start = fiducial - centre;
    gint64 from = MAX(MAX(centre - to_samples(content, QRS_HALF_MS), 0), -start) + lag;
    gint64 end = MIN(MIN(centre + to_samples(content, QRS_HALF_MS), content->reference.length),
                     content->frames - start);
    double sum = 0;
    for (guint lead = 0; lead < content->rhythm.lead_count; lead++) {
        const gint32 *samples = iso_scp_trace_lead(&content->rhythm, lead);
        const gint32 *beat = iso_scp_trace_lead(&content->reference, lead);
        for (gint64 i = from; i < end; i++) {
            double slope =
                samples[start + i] - samples[start + i - lag] - gain * (beat[i] - beat[i - lag]);
            sum += slope * slope;
        }
    }
    return sum;
}

static void align(IsoScpContent *content, gint64 reach)
{
    for (guint k = 0; k < content->map.beats->len; k++) {
        IsoScpBeat *beat = get_beat(content, k);
        if (beat->type != ISO_SCP_DOMINANT_TYPE)
            continue;
        gint64 from =
            MAX(beat->fiducial - reach, k > 0 ? get_beat(content, k - 1)->fiducial + 1 : 0);
        gint64 end =
            k + 1 < content->map.beats->len ? get_beat(content, k + 1)->fiducial : content->frames;
        end = MIN(beat->fiducial + reach + 1, end);
        double least = INFINITY;
        for (gint64 place = from; place < end; place++) {
            double misfit = measure_misfit(content, place, reference_gain(content));
            if (misfit < least) {
                least = misfit;
                beat->fiducial = place;
            }
        }
    }
}

/* A beat that subtraction would make worse gets a type of its own. */
static void drop_strangers(IsoScpContent *content)
{
    guint spare_type = 1;
    for (guint k = 0; k < content->map.beats->len; k++)
        spare_type = MAX(spare_type, get_beat(content, k)->type + 1U);
    for (guint k = 0; k < content->map.beats->len; k++) {
        IsoScpBeat *beat = get_beat(content, k);
        if (beat->type == ISO_SCP_DOMINANT_TYPE &&
            measure_misfit(content, beat->fiducial, reference_gain(content)) >
                measure_misfit(content, beat->fiducial, 0))
            beat->type = spare_type;
    }
}

static gint64 find_boundary(const IsoScpContent *content, guint earlier)
{
    gint64 from = get_beat(content, earlier)->fiducial;
    return from +
           (gint64)ceil(BOUNDARY_SHARE * (double)(get_beat(content, earlier + 1)->fiducial - from));
}

static gboolean set_zones(IsoScpContent *content)
{
    guint count = content->map.beats->len;
    gboolean any = FALSE;
    gint64 free_from = 0;
    for (guint k = 0; k < count; k++) {
        IsoScpBeat *beat = get_beat(content, k);
        gint64 start = beat->fiducial - content->map.reference_fiducial;
        gint64 end = MIN(start + content->reference.length, content->frames);
        if (k + 1 < count) {
            gint64 next_start =
                get_beat(content, k + 1)->fiducial - content->map.reference_fiducial;
            end = MIN(end, MAX(find_boundary(content, k), next_start));
        }
        if (beat->type == ISO_SCP_DOMINANT_TYPE) {
            beat->zone = (IsoScpRange){MAX(start, free_from), end - 1};
            any |= beat->zone.last >= beat->zone.first;
        }
        free_from = MAX(free_from, end);
    }
    return any;
}

/* For a reference beat that does not say where its QRS is. */
static int find_steepest(const IsoScpTrace *reference)
{
    gint64 steepest = 0;
    gint64 most = 0;
    for (gint64 i = 1; i < reference->length; i++) {
        gint64 slope = 0;
        for (guint lead = 0; lead < reference->lead_count; lead++)
            slope += ABS(iso_scp_trace_lead(reference, lead)[i] -
                         iso_scp_trace_lead(reference, lead)[i - 1]);
        if (slope > most) {
            most = slope;
            steepest = i;
        }
    }
    return (int)steepest;
}

gboolean iso_scp_reference_prepare(IsoScpContent *content, double reach_ms)
{
    gboolean is_given = content->reference.length > 0;
    if (content->map.beats->len < FEWEST_BEATS || (!is_given && !create_reference(content)))
        return FALSE;
    if (content->map.reference_fiducial < 0)
        content->map.reference_fiducial = find_steepest(&content->reference);
    align(content, to_samples(content, reach_ms));
    drop_strangers(content);
    if (!is_given && !average(content))
        return FALSE;
    content->subtracted = set_zones(content);
    return content->subtracted;
}

void iso_scp_reference_subtract(const IsoScpContent *content, guint lead, double *residual)
{
    const gint32 *samples = iso_scp_trace_lead(&content->rhythm, lead);
    for (gint64 i = 0; i < content->frames; i++)
        residual[i] = samples[i];
    if (content->subtracted)
        iso_scp_beat_map_add_reference(&content->map, iso_scp_trace_lead(&content->reference, lead),
                                       content->reference.length, -reference_gain(content),
                                       residual, 0, content->frames);
}
