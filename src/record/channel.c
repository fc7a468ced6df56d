#include "record/channel.h"

/* Samples converted at a time; small enough to stay in the processor's cache. */
#define BLOCK_SAMPLES 16384

double iso_unit_to_mv(const char *unit)
{
    static const struct {
        const char *spelling;
        double mv;
    } UNITS[] = {
        {"mv", 1},           {"millivolt", 1},     {"millivolts", 1}, {"uv", 1e-3},
        {"\u00b5v", 1e-3},   {"\u03bcv", 1e-3},    {"\u039cv", 1e-3}, {"mkv", 1e-3},
        {"microvolt", 1e-3}, {"microvolts", 1e-3}, {"nv", 1e-6},      {"nanovolt", 1e-6},
        {"v", 1e3},          {"volt", 1e3},        {"volts", 1e3},
    };
    g_autofree char *plain = g_strstrip(g_ascii_strdown(unit ? unit : "", -1));
    for (gsize i = 0; i < G_N_ELEMENTS(UNITS); i++)
        if (g_str_equal(plain, UNITS[i].spelling))
            return UNITS[i].mv;
    return 0;
}

IsoChannel *iso_channel_new(const char *name, double rate_hz)
{
    IsoChannel *channel = g_atomic_rc_box_new0(IsoChannel);
    channel->name = g_utf8_make_valid(name, -1);
    channel->unit = g_strdup("");
    channel->file_unit = g_strdup("");
    channel->lead = iso_lead_from_name(channel->name);
    channel->kind = iso_signal_kind_from_name(channel->name);
    channel->rate_hz = rate_hz;
    channel->scale = 1;
    return channel;
}

IsoChannel *iso_channel_ref(IsoChannel *channel)
{
    return g_atomic_rc_box_acquire(channel);
}

static void clear_channel(gpointer data)
{
    IsoChannel *channel = data;
    iso_channel_set_source(channel, 0, NULL, NULL, NULL);
    g_clear_pointer(&channel->runs, g_array_unref);
    g_free(channel->file_unit);
    g_free(channel->unit);
    g_free(channel->name);
}

void iso_channel_unref(IsoChannel *channel)
{
    g_atomic_rc_box_release_full(channel, clear_channel);
}

void iso_channel_set_scale(IsoChannel *channel, double scale, double zero, const char *unit)
{
    char *file_unit = g_strstrip(g_utf8_make_valid(unit ? unit : "", -1));
    double mv = iso_unit_to_mv(file_unit);
    g_free(channel->file_unit);
    g_free(channel->unit);
    channel->file_unit = file_unit;
    channel->unit = g_strdup(mv > 0 ? "mV" : file_unit);
    channel->scale = mv > 0 ? scale * mv : scale;
    channel->zero = zero;
    channel->calibrated = *file_unit != '\0';
    gboolean ohms = g_ascii_strncasecmp(file_unit, "ohm", 3) == 0 ||
                    g_str_equal(file_unit, "\u03a9") || g_str_equal(file_unit, "\u2126");
    if (ohms && channel->kind == ISO_SIGNAL_UNKNOWN)
        channel->kind = ISO_SIGNAL_IMPEDANCE;
}

static gboolean read_memory(gpointer source, gint64 first, gint64 count, gint32 *out,
                            GError **error)
{
    memcpy(out, (const gint32 *)source + first, count * sizeof *out);
    return TRUE;
}

void iso_channel_take_samples(IsoChannel *channel, gint32 *samples, gint64 length)
{
    iso_channel_set_source(channel, length, read_memory, samples, g_free);
}

void iso_channel_set_source(IsoChannel *channel, gint64 length, IsoSampleReader read,
                            gpointer source, GDestroyNotify free_source)
{
    if (channel->free_source)
        channel->free_source(channel->source);
    channel->length = length;
    channel->read = read;
    channel->source = source;
    channel->free_source = free_source;
}

void iso_channel_add_run(IsoChannel *channel, gint64 first, gint64 count, IsoTime start_us)
{
    if (!channel->runs)
        channel->runs = g_array_new(FALSE, FALSE, sizeof(IsoRun));
    IsoRun run = {.first = first, .count = count, .start_us = start_us};
    g_array_append_val(channel->runs, run);
}

static void fill_invalid(gint32 *out, gint64 count)
{
    for (gint64 i = 0; i < count; i++)
        out[i] = ISO_SAMPLE_INVALID;
}

/* The first run that ends after the sample. */
static guint find_run(const IsoChannel *channel, gint64 sample)
{
    guint low = 0;
    guint high = iso_channel_count_runs(channel);
    while (low < high) {
        guint middle = low + (high - low) / 2;
        IsoRun run = iso_channel_get_run(channel, middle);
        if (run.first + run.count <= sample)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

gboolean iso_channel_read(const IsoChannel *channel, gint64 first, gint64 count, gint32 *out,
                          GError **error)
{
    gint64 at = first;
    gint64 end = first + count;
    for (guint i = find_run(channel, first); i < iso_channel_count_runs(channel); i++) {
        IsoRun run = iso_channel_get_run(channel, i);
        gint64 from = MAX(at, run.first);
        gint64 to = MIN(end, run.first + run.count);
        if (from >= end)
            break;
        if (to <= from)
            continue;
        fill_invalid(out + (at - first), from - at);
        if (!channel->read(channel->source, from, to - from, out + (from - first), error))
            return FALSE;
        at = to;
    }
    if (at < end)
        fill_invalid(out + (at - first), end - at);
    return TRUE;
}

gboolean iso_channel_read_values(const IsoChannel *channel, gint64 first, gint64 count, float *out,
                                 GError **error)
{
    gint32 block[BLOCK_SAMPLES];
    const double zero = channel->zero;
    const double scale = channel->scale;
    for (gint64 done = 0; done < count; done += BLOCK_SAMPLES) {
        gint64 size = MIN(BLOCK_SAMPLES, count - done);
        if (!iso_channel_read(channel, first + done, size, block, error))
            return FALSE;
        for (gint64 i = 0; i < size; i++)
            out[done + i] =
                block[i] == ISO_SAMPLE_INVALID ? NAN : (float)((block[i] - zero) * scale);
    }
    return TRUE;
}

guint iso_channel_count_runs(const IsoChannel *channel)
{
    return channel->runs ? channel->runs->len : channel->length > 0;
}

IsoRun iso_channel_get_run(const IsoChannel *channel, guint index)
{
    return channel->runs ? g_array_index(channel->runs, IsoRun, index)
                         : (IsoRun){.count = channel->length};
}

gint64 iso_channel_count_recorded(const IsoChannel *channel)
{
    gint64 count = 0;
    for (guint i = 0; i < iso_channel_count_runs(channel); i++)
        count += iso_channel_get_run(channel, i).count;
    return count;
}

gint64 iso_channel_sample_at(const IsoChannel *channel, IsoTime time_us)
{
    const double limit = 1e18;
    return llround(fmax(-limit, fmin(limit, iso_time_to_s(time_us) * channel->rate_hz)));
}

IsoTime iso_channel_time_of(const IsoChannel *channel, gint64 sample)
{
    return iso_time_from_s((double)sample / channel->rate_hz);
}

const char *iso_channel_label(const IsoChannel *channel)
{
    return channel->lead == ISO_LEAD_NONE ? channel->name : iso_lead_name(channel->lead);
}

gboolean iso_channel_is_voltage(const IsoChannel *channel)
{
    return channel->calibrated && g_str_equal(channel->unit, "mV");
}
