#include "formats/scp/lossy.h"

#include "formats/scp/bimodal.h"
#include "formats/scp/quantise.h"
#include "formats/scp/reference.h"
#include "formats/scp/signal.h"

/* Outside the QRS the rhythm keeps 120 samples a second or more. */
#define LONGEST_INTERVAL_US 8400
#define MAX_FACTOR 16
/* The squared error that a bit is worth: in squared steps when rounding, and in squares of the
 * allowed error when choosing what to protect. */
#define ROUNDING_BIT_PRICE 0.35
#define PROTECTION_BIT_PRICE 2.5
#define BITS_PER_VALUE 1.7
/* The step of the reference beat, in allowed errors, if it stood for one beat. */
#define REFERENCE_STEP 3.0
#define FINEST_REFERENCE_UV 2
#define COARSEST_REFERENCE_UV 10
#define LARGEST_STEP_UV 65
#define SEARCH_ROUNDS 8
/* The reader rounds each sample to a microvolt. */
#define READING_VARIANCE_UV2 (1.0 / 12)
#define PROTECTED_ENTRY_BITS 64

/* One choice of decimation, and the coarsest rounding that it allows. */
typedef struct {
    guint factor;
    IsoScpBeatMap map;
    IsoScpBimodal groups;
    double *fitted; /* microvolts, lead after lead */
    IsoScpTrace rounded;
    double bits;
} Attempt;

static void clear_attempt(Attempt *attempt)
{
    iso_scp_beat_map_clear(&attempt->map);
    iso_scp_bimodal_clear(&attempt->groups);
    g_clear_pointer(&attempt->fitted, g_free);
    g_clear_pointer(&attempt->rounded.values, g_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Attempt, clear_attempt)

/* Its errors recur in every beat, so it gets finer steps the more beats there are. */
static void round_reference(IsoScpContent *content)
{
    IsoScpTrace *reference = &content->reference;
    double step_uv =
        round(REFERENCE_STEP * ISO_SCP_LOSSY_RMS_UV / sqrt(MAX(content->map.beats->len, 1)));
    double old_uv = (double)reference->nanovolts / ISO_SCP_NV_PER_UV;
    step_uv = fmax(CLAMP(step_uv, FINEST_REFERENCE_UV, COARSEST_REFERENCE_UV),
                   MIN(ceil(old_uv), LARGEST_STEP_UV));
    g_autofree double *values_uv = g_new(double, reference->length + 1);
    for (guint lead = 0; lead < reference->lead_count; lead++) {
        gint32 *values = iso_scp_trace_lead(reference, lead);
        for (gint64 i = 0; i < reference->length; i++)
            values_uv[i] = values[i] * old_uv;
        iso_scp_quantise(values_uv, NULL, reference->length, step_uv, ROUNDING_BIT_PRICE / 2,
                         values);
    }
    reference->nanovolts = (guint)step_uv * ISO_SCP_NV_PER_UV;
}

static double *find_residual_uv(const IsoScpContent *content)
{
    double *residual = g_new(double, content->rhythm.lead_count * content->frames);
    for (guint lead = 0; lead < content->rhythm.lead_count; lead++)
        iso_scp_reference_subtract(content, lead, residual + lead * content->frames);
    for (gint64 i = 0; i < content->rhythm.lead_count * content->frames; i++)
        residual[i] *= (double)content->rhythm.nanovolts / ISO_SCP_NV_PER_UV;
    return residual;
}

static void fit_groups(Attempt *attempt, const IsoScpContent *content, const double *residual)
{
    iso_scp_bimodal_clear(&attempt->groups);
    iso_scp_bimodal_init(&attempt->groups, &attempt->map, attempt->factor, 0, content->frames,
                         content->frames);
    gsize count = attempt->groups.sizes->len;
    attempt->fitted = g_renew(double, attempt->fitted, content->rhythm.lead_count *count);
    for (guint lead = 0; lead < content->rhythm.lead_count; lead++)
        iso_scp_bimodal_fit(&attempt->groups, residual + lead * content->frames,
                            attempt->fitted + lead * count);
}

/* For each whole group, the squared error that keeping all its samples would save, less their
 * price. */
static double *find_gains(Attempt *attempt, const IsoScpContent *content, const double *residual)
{
    gint64 count = content->frames / attempt->factor;
    double price = PROTECTION_BIT_PRICE * ISO_SCP_LOSSY_RMS_UV * ISO_SCP_LOSSY_RMS_UV *
                   BITS_PER_VALUE * (attempt->factor - 1);
    double *gains = g_new0(double, count + 1);
    g_autofree double *samples = g_new(double, content->frames);
    fit_groups(attempt, content, residual);
    for (guint lead = 0; lead < content->rhythm.lead_count; lead++) {
        iso_scp_bimodal_expand(&attempt->groups,
                               attempt->fitted + lead * attempt->groups.sizes->len, samples);
        for (gint64 i = 0; i < count * attempt->factor; i++) {
            double error = samples[i] - residual[lead * content->frames + i];
            gains[i / attempt->factor] += error * error - price / attempt->factor;
        }
    }
    return gains;
}

/* The group, from `centre` toward `limit`, up to which the gains add up to the most. */
static gint64 find_reach(const double *gains, gint64 centre, gint64 limit)
{
    gint64 direction = limit < centre ? -1 : 1;
    gint64 best = centre;
    double sum = 0;
    double most = 0;
    for (gint64 group = centre; group != limit;) {
        group += direction;
        sum += gains[group];
        if (sum > most) {
            most = sum;
            best = group;
        }
    }
    return best;
}

/* Each beat protects as much around it as pays, which takes in wide beats and pacemaker spikes.
 * The areas lie on the grid of the groups, so that no stretch has a remainder. */
static void protect(Attempt *attempt, const IsoScpContent *content, const double *residual)
{
    GArray *beats = attempt->map.beats;
    gint64 factor = attempt->factor;
    gint64 last_group = content->frames / factor - 1;
    g_autofree double *gains = find_gains(attempt, content, residual);
    gint64 free_from = 0;
    for (guint k = 0; k < beats->len && free_from <= last_group; k++) {
        IsoScpBeat *beat = &g_array_index(beats, IsoScpBeat, k);
        gint64 centre = CLAMP(beat->fiducial / factor, free_from, last_group);
        gint64 limit =
            k + 1 < beats->len ? (beat[1].fiducial + beat->fiducial) / 2 / factor : last_group;
        gint64 last = find_reach(gains, centre, CLAMP(limit, centre, last_group));
        beat->protected =
            (IsoScpRange){find_reach(gains, centre, free_from) * factor, (last + 1) * factor - 1};
        free_from = last + 1;
    }
    attempt->map.has_protected = beats->len > 0;
}

/* Rounds at this coarseness and gives the error in microvolts rms. */
static double try_rounding(Attempt *attempt, const IsoScpContent *content, const double *residual,
                           double coarseness_uv)
{
    gsize count = attempt->groups.sizes->len;
    double step_uv = round(coarseness_uv);
    double bit_price = ROUNDING_BIT_PRICE * sqrt(attempt->factor) * pow(coarseness_uv / step_uv, 4);
    g_autofree double *values = g_new(double, count);
    g_autofree double *samples = g_new(double, content->frames);
    attempt->rounded.nanovolts = (guint)step_uv * ISO_SCP_NV_PER_UV;
    attempt->bits = attempt->map.has_protected ? attempt->map.beats->len * PROTECTED_ENTRY_BITS : 0;
    double sum = 0;
    for (guint lead = 0; lead < content->rhythm.lead_count; lead++) {
        gint32 *rounded = iso_scp_trace_lead(&attempt->rounded, lead);
        attempt->bits += iso_scp_quantise(attempt->fitted + lead * count,
                                          (const guint8 *)attempt->groups.sizes->data, count,
                                          step_uv, bit_price, rounded);
        for (gsize i = 0; i < count; i++)
            values[i] = rounded[i] * step_uv;
        iso_scp_bimodal_expand(&attempt->groups, values, samples);
        for (gint64 i = 0; i < content->frames; i++) {
            double error = samples[i] - residual[lead * content->frames + i];
            sum += error * error;
        }
    }
    return sqrt(sum / (double)(content->rhythm.lead_count * content->frames) +
                READING_VARIANCE_UV2);
}

/* FALSE if no rounding keeps this decimation within the error. */
static gboolean try_factor(Attempt *attempt, const IsoScpContent *content, const double *residual,
                           guint factor)
{
    attempt->factor = factor;
    iso_scp_beat_map_copy(&attempt->map, &content->map);
    if (factor > 1)
        protect(attempt, content, residual);
    fit_groups(attempt, content, residual);
    attempt->rounded.interval_us = content->rhythm.interval_us * factor;
    iso_scp_trace_allocate(&attempt->rounded, content->rhythm.lead_count,
                           attempt->groups.sizes->len);

    double fine_uv = (double)content->rhythm.nanovolts / ISO_SCP_NV_PER_UV;
    double coarse_uv = LARGEST_STEP_UV;
    for (guint round = 0; round < SEARCH_ROUNDS; round++) {
        double middle_uv = (fine_uv + coarse_uv) / 2;
        if (try_rounding(attempt, content, residual, middle_uv) <= ISO_SCP_LOSSY_RMS_UV)
            fine_uv = middle_uv;
        else
            coarse_uv = middle_uv;
    }
    return try_rounding(attempt, content, residual, fine_uv) <= ISO_SCP_LOSSY_RMS_UV;
}

void iso_scp_reduce_lossy(IsoScpContent *content)
{
    if (content->reference.length > 0)
        round_reference(content);
    g_autofree double *residual = find_residual_uv(content);

    /* The full rate is stated in section 5, so decimation needs one. */
    gboolean can_decimate = content->reference.length > 0;
    guint most =
        can_decimate ? MIN(LONGEST_INTERVAL_US / content->rhythm.interval_us, MAX_FACTOR) : 1;
    g_auto(Attempt) best = {.bits = INFINITY};
    for (guint factor = MAX(most, 1);; factor = (factor + 1) / 2) {
        Attempt attempt = {0};
        gboolean within = try_factor(&attempt, content, residual, factor);
        gboolean better = within ? attempt.bits < best.bits : factor == 1 && isinf(best.bits);
        clear_attempt(better ? &best : &attempt);
        if (better)
            best = attempt;
        if (factor == 1 || (within && !better))
            break;
    }

    content->bimodal = best.factor > 1;
    iso_scp_beat_map_clear(&content->map);
    iso_scp_beat_map_copy(&content->map, &best.map);
    g_free(content->rhythm.values);
    content->rhythm = best.rounded;
    best.rounded.values = NULL;
}
