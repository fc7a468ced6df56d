#include "formats/scp/decode.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/scp/bimodal.h"
#include "formats/scp/heal-force.h"
#include "formats/scp/long-rhythm.h"
#include "formats/scp/pack.h"
#include "record/channel.h"
#include "record/derived-leads.h"

/* Bimodal compression can make 256 samples of a byte. Past this many in all, a file is held to what
 * its leads could store without it. */
#define MAX_BIMODAL_SAMPLES ((gint64)1 << 24)
/* Real zones do not overlap at all. */
#define MAX_ZONE_OVERLAP 4

/* Decodes up to `count` values, and lowers `count` to what the bytes hold. */
static gint32 *decode_lead(const IsoScpStreams *streams, guint index, gint64 *count)
{
    IsoCursor bytes = streams->leads[index];
    gsize wanted = MIN(*count, (gint64)bytes.size * 8);
    gint32 *values = g_new(gint32, wanted + 1);
    size_t decoded = 0;
    scpecg_decode(&streams->coding, bytes.data, bytes.size, values, wanted, &decoded);
    *count = (gint64)decoded;
    return values;
}

static void check_lead(IsoScpFile *file, guint id, const IsoScpStreams *streams, guint index,
                       const IsoScpLead *lead, gint64 found, gint64 stated)
{
    if (found == stated)
        return;
    const guint8 *bytes = streams->leads[index].data;
    iso_scp_file_warn(file, id, bytes - iso_scp_file_data(file, id).data,
                      _("Lead %s holds %lld of its %lld samples."), lead->name, (long long)found,
                      (long long)stated);
}

/* The stored values at the full rate. Shortens the lead to what is there. */
static double *decode_residual(const IsoScpSignal *signal, guint index, IsoScpLead *lead)
{
    g_auto(IsoScpBimodal) groups = {0};
    gint64 count = lead->count;
    if (signal->factor > 1) {
        iso_scp_bimodal_init(&groups, &signal->map, signal->factor, lead->first, lead->count,
                             (gint64)signal->rhythm.leads[index].size * 8);
        count = groups.sizes->len;
    }
    g_autofree gint32 *stored = decode_lead(&signal->rhythm, index, &count);
    g_autofree double *values = g_new(double, count + 1);
    for (gint64 i = 0; i < count; i++)
        values[i] = stored[i];
    if (signal->factor == 1) {
        lead->count = count;
        return g_steal_pointer(&values);
    }

    if (count < groups.sizes->len) {
        iso_scp_bimodal_clear(&groups);
        iso_scp_bimodal_init(&groups, &signal->map, signal->factor, lead->first, lead->count,
                             count);
    }
    lead->count = groups.length;
    double *samples = g_new(double, groups.length + 1);
    iso_scp_bimodal_expand(&groups, values, samples);
    return samples;
}

static gint64 count_reference(const IsoScpSignal *signal)
{
    return iso_scp_reference_length(signal->map.reference_ms, signal->reference.interval_us);
}

static gboolean add_reference(const IsoScpSignal *signal, IsoScpFile *file, guint index,
                              const IsoScpLead *lead, double *samples, GError **error)
{
    gint64 length = count_reference(signal);
    g_autofree gint32 *reference = decode_lead(&signal->reference, index, &length);
    gint64 total = 0;
    for (guint i = 0; i < signal->map.beats->len; i++) {
        const IsoScpBeat *beat = &g_array_index(signal->map.beats, IsoScpBeat, i);
        gint64 from = MAX(beat->zone.first, lead->first);
        gint64 last = MIN(beat->zone.last, lead->first + lead->count - 1);
        gint64 start = beat->fiducial - signal->map.reference_fiducial;
        total += MAX(last - from + 1, 0);
        /* Writers differ by a sample in how long they take the beat to be. */
        if (index == 0 && last >= from && (from < start - 1 || last > start + length))
            iso_scp_file_warn(file, ISO_SCP_BEATS, iso_scp_beat_position(i),
                              _("A subtraction zone reaches past the reference beat."));
    }
    if (total > MAX_ZONE_OVERLAP * lead->count)
        return iso_scp_file_fail(file, ISO_SCP_BEATS, 6, error,
                                 _("The subtraction zones overlap."));
    iso_scp_beat_map_add_reference(&signal->map, reference, length,
                                   (double)signal->reference.nanovolts / signal->rhythm.nanovolts,
                                   samples, lead->first, lead->count);
    return TRUE;
}

static gboolean decode_samples(IsoScpSignal *signal, IsoScpFile *file, guint index, GError **error)
{
    IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, index);
    g_autofree double *values = decode_residual(signal, index, lead);
    gboolean calibrated = lead->scale_mv != 0;
    if (signal->subtracted && calibrated &&
        !add_reference(signal, file, index, lead, values, error))
        return FALSE;

    double gain = calibrated ? signal->rhythm.nanovolts / ISO_SCP_NV_PER_MV / lead->scale_mv : 1;
    double origin = calibrated ? lead->zero + lead->shift_mv / lead->scale_mv : 0;
    lead->samples = g_new(gint32, lead->count + 1);
    gboolean past_16_bits = FALSE;
    for (gint64 i = 0; i < lead->count; i++) {
        double sample = values[i] * gain + origin;
        lead->samples[i] = fabs(sample) < G_MAXINT32 ? (gint32)lrint(sample) : ISO_SAMPLE_INVALID;
        past_16_bits |= fabs(values[i]) > -(double)G_MININT16;
    }
    if (past_16_bits && !signal->subtracted)
        iso_scp_file_warn(file, ISO_SCP_RHYTHM, 0,
                          _("Lead %s leaves the range of 16 bits; its data may be damaged."),
                          lead->name);
    return TRUE;
}

static void invalidate(IsoScpLead *lead, gint64 first, gint64 last)
{
    for (gint64 i = MAX(first - lead->first, 0); i <= last - lead->first && i < lead->count; i++)
        lead->samples[i] = ISO_SAMPLE_INVALID;
}

static void mark_missing(IsoScpSignal *signal, const IsoScpFile *file, guint index)
{
    IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, index);
    for (guint i = 0; i < signal->gaps->len; i++) {
        IsoScpRange gap = g_array_index(signal->gaps, IsoScpRange, i);
        invalidate(lead, gap.first, gap.last);
    }
    guint tag = 0;
    gint64 done = 0;
    IsoCursor payload;
    while (signal->extended &&
           iso_scp_tags_next_extension(file->tags, ISO_SCP_EXTENSION_MISSING, &tag, &payload)) {
        if (iso_cursor_u8(&payload) != index)
            continue;
        while (iso_cursor_left(&payload) >= 8) {
            gint64 first = iso_cursor_u32(&payload);
            gint64 end = first + iso_cursor_u32(&payload);
            invalidate(lead, MAX(first, done), end - 1);
            done = MAX(done, end);
        }
    }
}

static void check_lengths(const IsoScpSignal *signal, IsoScpFile *file, const gint64 *stated)
{
    const IsoScpLead *leads = (const IsoScpLead *)signal->leads->data;
    gboolean alike = signal->leads->len > 1;
    for (guint i = 0; i < signal->leads->len; i++)
        alike &= leads[i].count == leads[0].count && stated[i] == stated[0];
    if (alike && leads[0].count != stated[0])
        iso_scp_file_warn(file, ISO_SCP_RHYTHM, 6, _("Each lead holds %lld of its %lld samples."),
                          (long long)leads[0].count, (long long)stated[0]);
    for (guint i = 0; !alike && i < signal->leads->len; i++)
        check_lead(file, ISO_SCP_RHYTHM, &signal->rhythm, i, &leads[i], leads[i].count, stated[i]);
}

/* The most that decoding can make of a lead: its stated length, as far as its bytes bear it out. */
static gint64 bound_length(const IsoScpSignal *signal, guint index)
{
    return MIN(g_array_index(signal->leads, IsoScpLead, index).count,
               (gint64)signal->rhythm.leads[index].size * 8 * signal->factor);
}

static gboolean has_too_many_samples(const IsoScpSignal *signal)
{
    gint64 total = 0;
    for (guint i = 0; i < signal->leads->len; i++)
        total += bound_length(signal, i);
    return total > MAX(MAX_BIMODAL_SAMPLES, signal->leads->len * (gint64)ISO_SCP_MOST_FRAMES);
}

static gboolean decode_rhythm(IsoScpSignal *signal, IsoScpFile *file, GError **error)
{
    if (has_too_many_samples(signal))
        return iso_fail(error, ISO_ERROR_LIMIT, _("The file holds too many samples."));
    gint64 total = 0;
    gint64 stated[G_MAXUINT8] = {0};
    for (guint i = 0; i < signal->leads->len; i++) {
        stated[i] = g_array_index(signal->leads, IsoScpLead, i).count;
        if (!decode_samples(signal, file, i, error))
            return FALSE;
        mark_missing(signal, file, i);
        total += g_array_index(signal->leads, IsoScpLead, i).count;
    }
    check_lengths(signal, file, stated);
    if (total == 0)
        return iso_scp_file_fail(file, ISO_SCP_RHYTHM, 0, error, _("No lead holds any samples."));
    if (signal->heal_force)
        iso_scp_pc80b_unpack(signal, file);
    return TRUE;
}

static gboolean zones_are_in_order(const IsoScpBeatMap *map)
{
    gint64 free_from = G_MININT64;
    for (guint i = 0; i < map->beats->len; i++) {
        IsoScpRange zone = g_array_index(map->beats, IsoScpBeat, i).zone;
        if (zone.last < zone.first)
            continue;
        if (zone.first < free_from)
            return FALSE;
        free_from = zone.last + 1;
    }
    return TRUE;
}

/* Whether decode_rhythm() cannot fail, and nothing puts the stated lengths in doubt. */
static gboolean is_sure_to_decode(const IsoScpSignal *signal, const IsoScpFile *file)
{
    for (guint i = 0; i < signal->leads->len; i++) {
        gint64 count = g_array_index(signal->leads, IsoScpLead, i).count;
        if (count == 0 || count > bound_length(signal, i))
            return FALSE;
    }
    gint64 decoded = 1;
    g_free(decode_lead(&signal->rhythm, 0, &decoded));
    return decoded == 1 && !has_too_many_samples(signal) && file->warnings->len == 0 &&
           (!signal->subtracted || zones_are_in_order(&signal->map));
}

static IsoScpSignal *read_signal(IsoScpFile *file, gboolean needs_samples, GError **error)
{
    if (file->prince)
        return iso_scp_prince_read(file, error);
    g_autoptr(IsoScpSignal) signal = iso_scp_signal_describe(file, error);
    if (!signal)
        return NULL;
    if (signal->rhythm.interval_us > 0) {
        if ((needs_samples || !is_sure_to_decode(signal, file)) &&
            !decode_rhythm(signal, file, error))
            return NULL;
    } else if (file->version >= ISO_SCP_VERSION_3_DRAFT &&
               iso_scp_file_find(file, ISO_SCP_LONG_RHYTHM)) {
        if (signal->reference.interval_us > 0)
            iso_scp_file_caution(file,
                                 _("The stored median beat cannot be read and is not shown."));
        return iso_scp_long_rhythm_read(file, error);
    }
    return g_steal_pointer(&signal);
}

IsoScpSignal *iso_scp_decode(IsoScpFile *file, GError **error)
{
    return read_signal(file, TRUE, error);
}

IsoScpSignal *iso_scp_survey(IsoScpFile *file, GError **error)
{
    return read_signal(file, FALSE, error);
}

static const float *find_median_lead(const IsoMedianBeat *median, IsoLead lead)
{
    for (guint i = 0; i < median->leads->len; i++) {
        if (g_array_index(median->leads, IsoMedianLead, i).lead == lead)
            return g_array_index(median->leads, IsoMedianLead, i).values_mv;
    }
    return NULL;
}

static void derive_limb_leads(IsoMedianBeat *median)
{
    const IsoLeadFormula *sums = iso_lead_formulas;
    const float *lead_i = find_median_lead(median, ISO_LEAD_I);
    const float *lead_ii = find_median_lead(median, ISO_LEAD_II);
    for (gsize k = 0; lead_i && lead_ii && k < ISO_LEAD_FORMULA_COUNT; k++) {
        if (find_median_lead(median, sums[k].lead))
            continue;
        float *values = iso_median_beat_add_lead(median, iso_lead_name(sums[k].lead));
        for (int i = 0; i < median->length; i++)
            values[i] = (float)sums[k].of_i * lead_i[i] + (float)sums[k].of_ii * lead_ii[i];
    }
}

IsoMedianBeat *iso_scp_decode_median(const IsoScpSignal *signal, IsoScpFile *file)
{
    const IsoScpStreams *streams = &signal->reference;
    if (streams->interval_us == 0 || streams->nanovolts == 0)
        return NULL;
    gint64 length = count_reference(signal);
    gint64 room = 0;
    for (guint i = 0; i < signal->leads->len; i++)
        room = MAX(room, (gint64)streams->leads[i].size * 8);
    if (length == 0 || length > MIN(room, G_MAXUINT16)) {
        iso_scp_file_warn(file, ISO_SCP_REFERENCE, 0,
                          _("Section 4 gives no usable length for the reference beat."));
        return NULL;
    }

    gboolean at_rhythm_rate =
        signal->factor > 1 || streams->interval_us == signal->rhythm.interval_us;
    int fiducial = signal->map.reference_fiducial;
    IsoMedianBeat *median = iso_median_beat_new(
        at_rhythm_rate ? signal->rate_hz : iso_scp_rate_from_interval(streams->interval_us),
        (int)length, fiducial < length ? fiducial : -1);
    for (guint index = 0; index < signal->leads->len; index++) {
        const IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, index);
        gint64 count = length;
        g_autofree gint32 *stored = decode_lead(streams, index, &count);
        if (count + 1 < length)
            check_lead(file, ISO_SCP_REFERENCE, streams, index, lead, count, length);
        float *values = iso_median_beat_add_lead(median, lead->name);
        for (gint64 i = 0; i < length; i++)
            values[i] =
                i < count ? (float)(stored[i] * (streams->nanovolts / ISO_SCP_NV_PER_MV)) : NAN;
    }
    derive_limb_leads(median);
    return median;
}
