#include "formats/scp/encode.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/scp/compress.h"
#include "formats/scp/decode.h"
#include "formats/scp/lead-ids.h"

/* So that a tag stays within its 65,535 bytes. */
#define MAX_RANGES_IN_TAG 8000
/* What the arithmetic of scales leaves of an exact value. */
#define NO_ERROR_UV 1e-6

static const IsoScpLeadPlan *get_lead(const IsoScpPlan *plan, guint index)
{
    return &g_array_index(plan->leads, IsoScpLeadPlan, index);
}

static void write_missing(GArray *tags, guint lead, const GArray *ranges)
{
    for (guint from = 0; from < ranges->len; from += MAX_RANGES_IN_TAG) {
        g_autoptr(GByteArray) payload = g_byte_array_new();
        iso_scp_put_u8(payload, lead);
        for (guint i = from; i < MIN(from + MAX_RANGES_IN_TAG, ranges->len); i++) {
            IsoScpRange range = g_array_index(ranges, IsoScpRange, i);
            iso_scp_put_u32(payload, range.first);
            iso_scp_put_u32(payload, range.last - range.first + 1);
        }
        iso_scp_tags_add_extension(tags, ISO_SCP_EXTENSION_MISSING, payload);
    }
}

static void write_gaps(GArray *tags, const IsoScpPlan *plan, IsoScpRange frames)
{
    g_autoptr(GArray) gaps = g_array_new(FALSE, FALSE, sizeof(IsoScpRange));
    gint64 from = 0;
    for (guint i = 0; i < plan->runs->len && from <= frames.last; i++) {
        IsoScpRange run = g_array_index(plan->runs, IsoScpRange, i);
        IsoScpRange gap = {MAX(from, frames.first) - frames.first,
                           MIN(run.first - 1, frames.last) - frames.first};
        if (gap.last >= gap.first)
            g_array_append_val(gaps, gap);
        from = run.last + 1;
    }
    write_missing(tags, ISO_SCP_ALL_LEADS, gaps);
}

/* An invalid sample repeats the value before it, which costs least and draws a flat line. */
static gboolean read_lead(const IsoScpPlan *plan, guint index, gint64 first, IsoScpTrace *trace,
                          GArray *tags, GError **error)
{
    const IsoScpLeadPlan *lead = get_lead(plan, index);
    gint32 *values = iso_scp_trace_lead(trace, index);
    if (!iso_channel_read(lead->channel, plan->first + first, trace->length, values, error))
        return FALSE;
    g_autoptr(GArray) invalid = g_array_new(FALSE, FALSE, sizeof(IsoScpRange));
    gint32 previous = 0;
    for (gint64 i = 0; i < trace->length; i++) {
        if (values[i] != ISO_SAMPLE_INVALID)
            previous = iso_scp_plan_convert(plan, lead, values[i]);
        else if (invalid->len > 0 &&
                 g_array_index(invalid, IsoScpRange, invalid->len - 1).last == i - 1)
            g_array_index(invalid, IsoScpRange, invalid->len - 1).last = i;
        else
            g_array_append_val(invalid, ((IsoScpRange){i, i}));
        values[i] = previous;
    }
    write_missing(tags, index, invalid);
    return TRUE;
}

static void write_lead_extensions(GArray *tags, const IsoScpPlan *plan, guint index)
{
    const IsoScpLeadPlan *lead = get_lead(plan, index);
    if (lead->channel->lead == ISO_LEAD_NONE &&
        g_strcmp0(iso_scp_lead_name(lead->id), lead->name) != 0) {
        g_autoptr(GByteArray) payload = g_byte_array_new();
        iso_scp_put_u8(payload, index);
        iso_scp_put_string(payload, lead->name);
        iso_scp_tags_add_extension(tags, ISO_SCP_EXTENSION_LEAD_NAME, payload);
    }
    if (lead->restored || lead->shift != 0) {
        g_autoptr(GByteArray) payload = g_byte_array_new();
        iso_scp_put_u8(payload, index);
        iso_scp_put_double(payload, (double)lead->shift * plan->nanovolts / ISO_SCP_NV_PER_MV);
        iso_scp_put_double(payload, lead->restored ? lead->channel->scale : 0);
        iso_scp_put_double(payload, lead->restored ? lead->channel->zero : 0);
        iso_scp_tags_add_extension(tags, ISO_SCP_EXTENSION_LEAD_SCALE, payload);
    }
}

/* The simplest fraction that gives the rate, by its continued fraction. */
static void put_rate(GByteArray *out, double rate_hz)
{
    double numerators[2] = {1, floor(rate_hz)};
    double denominators[2] = {0, 1};
    for (double rest = rate_hz; numerators[1] / denominators[1] != rate_hz;) {
        rest = 1 / (rest - floor(rest));
        double numerator = floor(rest) * numerators[1] + numerators[0];
        double denominator = floor(rest) * denominators[1] + denominators[0];
        if (!(numerator <= G_MAXUINT32))
            break;
        numerators[0] = numerators[1];
        numerators[1] = numerator;
        denominators[0] = denominators[1];
        denominators[1] = denominator;
    }
    iso_scp_put_u32(out, (guint32)numerators[1]);
    iso_scp_put_u32(out, (guint32)denominators[1]);
}

static void write_leads(IsoScpDraft *draft, const IsoScpPlan *plan, const IsoScpContent *content)
{
    guint count = plan->leads->len;
    g_autoptr(GByteArray) data = g_byte_array_new();
    iso_scp_put_u8(data, count);
    iso_scp_put_u8(data, MIN(count, ISO_SCP_MAX_SIMULTANEOUS) << ISO_SCP_SIMULTANEOUS_SHIFT |
                             ISO_SCP_SIMULTANEOUS | (content->subtracted ? ISO_SCP_SUBTRACTED : 0));
    for (guint i = 0; i < count; i++) {
        iso_scp_put_u32(data, 1);
        iso_scp_put_u32(data, content->frames);
        iso_scp_put_u8(data, get_lead(plan, i)->id);
    }
    iso_scp_draft_set(draft, ISO_SCP_LEADS, data);
}

static void remove_signal(IsoScpDraft *draft)
{
    iso_scp_draft_remove(draft, ISO_SCP_TABLES, ISO_SCP_RHYTHM);
    iso_scp_tags_remove_extension(draft->tags, ISO_SCP_EXTENSION_SIGNAL);
    iso_scp_tags_remove_extension(draft->tags, ISO_SCP_EXTENSION_LEAD_NAME);
    iso_scp_tags_remove_extension(draft->tags, ISO_SCP_EXTENSION_LEAD_SCALE);
    iso_scp_tags_remove_extension(draft->tags, ISO_SCP_EXTENSION_MISSING);
}

/* The file's leads without samples, under the names that the results know them by. */
static IsoScpSignal *describe(const IsoScpPlan *plan, gint64 frames)
{
    IsoScpSignal *signal = iso_scp_signal_new();
    signal->rate_hz = plan->rate_hz;
    for (guint i = 0; i < plan->leads->len; i++) {
        IsoScpLead *lead = iso_scp_signal_add_lead(signal, get_lead(plan, i)->id, frames);
        g_free(lead->name);
        lead->name = g_strdup(get_lead(plan, i)->channel->name);
    }
    return signal;
}

static void store_results(IsoScpDraft *draft, const IsoScpResults *results,
                          const IsoScpSignal *signal, const IsoScpContent *content, gint64 first)
{
    IsoScpSignal with_beats = *signal;
    with_beats.map = content->map;
    iso_scp_results_store(results, draft, &with_beats, first);
}

gboolean iso_scp_encode(IsoScpDraft *draft, const IsoScpPlan *plan, const IsoScpResults *results,
                        IsoScpRange frames, GError **error)
{
    remove_signal(draft);
    guint plain_tag_count = draft->tags->len;
    g_auto(IsoScpContent) content;
    iso_scp_content_init(&content);
    content.frames = frames.last - frames.first + 1;
    content.rhythm = (IsoScpTrace){plan->nanovolts, plan->interval_us};
    iso_scp_trace_allocate(&content.rhythm, plan->leads->len, content.frames);
    write_gaps(draft->tags, plan, frames);
    for (guint i = 0; i < plan->leads->len; i++) {
        write_lead_extensions(draft->tags, plan, i);
        if (!read_lead(plan, i, frames.first, &content.rhythm, draft->tags, error))
            return FALSE;
    }
    g_autoptr(IsoScpSignal) signal = describe(plan, content.frames);
    iso_scp_results_add_beats(results, &content, plan->rate_hz, frames.first);
    if (frames.first == 0)
        iso_scp_results_add_median(results, &content, signal, draft);

    IsoCompression compression = plan->excerpt.options->compression;
    g_auto(IsoScpPacked) packed = {0};
    if (!iso_scp_compress(&content, compression, &packed))
        return iso_fail(error, ISO_ERROR_LIMIT, _("The leads do not fit one SCP-ECG file."));
    if (packed.tables)
        iso_scp_draft_set(draft, ISO_SCP_TABLES, packed.tables);
    write_leads(draft, plan, &content);
    guint16 crc = iso_scp_draft_set(draft, ISO_SCP_RHYTHM, packed.rhythm);

    gboolean lossy = compression == ISO_COMPRESSION_HIGH || plan->excerpt.record->lossy;
    if (lossy || draft->tags->len > plain_tag_count ||
        iso_scp_rate_from_interval(plan->interval_us) != plan->rate_hz) {
        g_autoptr(GByteArray) payload = g_byte_array_new();
        iso_scp_put_u16(payload, crc);
        put_rate(payload, plan->rate_hz);
        iso_scp_put_u8(payload, lossy);
        iso_scp_tags_add_extension(draft->tags, ISO_SCP_EXTENSION_SIGNAL, payload);
    }
    iso_scp_packed_store_beats(&packed, &content, draft);
    gboolean has_own = iso_scp_draft_data(draft, ISO_SCP_GLOBAL_MEASUREMENTS).size > 0 ||
                       iso_scp_draft_data(draft, ISO_SCP_LEAD_MEASUREMENTS).size > 0;
    if (!results->keeps_measurements || !has_own || frames.first > 0 ||
        frames.last + 1 < plan->frames)
        store_results(draft, results, signal, &content, frames.first);
    return TRUE;
}

void iso_scp_replace_results(IsoScpDraft *draft, const IsoScpSignal *signal,
                             const IsoScpResults *results)
{
    g_auto(IsoScpContent) content;
    iso_scp_content_init(&content);
    content.frames = iso_scp_signal_length(signal);
    content.rhythm = (IsoScpTrace){signal->rhythm.nanovolts, signal->rhythm.interval_us};
    iso_scp_trace_allocate(&content.rhythm, signal->leads->len, 0);
    iso_scp_results_add_beats(results, &content, signal->rate_hz, 0);
    for (guint i = 0; i < content.map.beats->len; i++)
        g_array_index(content.map.beats, IsoScpBeat, i).fiducial += signal->numbered_from;
    iso_scp_results_add_median(results, &content, signal, draft);
    /* A median beat is short enough for either method. */
    g_auto(IsoScpPacked) packed = {0};
    iso_scp_pack(&packed, &content, signal->tables.method);
    iso_scp_packed_store_beats(&packed, &content, draft);
    store_results(draft, results, signal, &content, 0);
}

static gboolean compare_lead(const IsoScpLead *lead, const IsoChannel *channel,
                             const gint32 *samples, gint64 count, IsoScpError *found)
{
    for (gint64 i = 0; i < count && lead->count == count; i++) {
        if ((samples[i] == ISO_SAMPLE_INVALID) != (lead->samples[i] == ISO_SAMPLE_INVALID))
            return FALSE;
        if (samples[i] == ISO_SAMPLE_INVALID)
            continue;
        double error_uv = 1000 * fabs((lead->samples[i] - lead->zero) * lead->scale_mv -
                                      (samples[i] - channel->zero) * channel->scale);
        found->count++;
        if (error_uv > NO_ERROR_UV) {
            found->largest_uv = fmax(found->largest_uv, error_uv);
            found->sum_of_squares += error_uv * error_uv;
        }
    }
    return lead->count == count;
}

gboolean iso_scp_measure_error(GBytes *bytes, const IsoScpPlan *plan, IsoScpRange frames,
                               IsoScpError *found, GError **error)
{
    g_autoptr(IsoScpFile) file = iso_scp_file_new(bytes, error);
    g_autoptr(IsoScpSignal) signal = file ? iso_scp_decode(file, error) : NULL;
    if (!signal)
        return FALSE;
    gint64 count = frames.last - frames.first + 1;
    g_autofree gint32 *samples = g_new(gint32, count);
    for (guint i = 0; i < plan->leads->len; i++) {
        const IsoChannel *channel = get_lead(plan, i)->channel;
        if (!iso_channel_read(channel, plan->first + frames.first, count, samples, error))
            return FALSE;
        if (!compare_lead(&g_array_index(signal->leads, IsoScpLead, i), channel, samples, count,
                          found))
            return iso_fail(error, ISO_ERROR_DAMAGED,
                            _("Lead %s does not read back as it was written."), channel->name);
    }
    return TRUE;
}
