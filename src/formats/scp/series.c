#include "formats/scp/series.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/scp/decode.h"
#include "formats/scp/part-name.h"

/* Enough for the view and a few threads of analysis, each across the edge between two files. */
#define CACHED_PARTS 12

typedef struct {
    guint index;
    IsoScpSignal *signal;
} CachedPart;

struct IsoScpSeries {
    IsoInput *input;
    IsoScpFile *first_file;
    IsoScpSignal *first_signal;
    GArray *parts;   /* IsoScpPart */
    GPtrArray *runs; /* for each lead, a GArray of the IsoScpRange that were recorded */
    GMutex lock;     /* of the cache */
    CachedPart cache[CACHED_PARTS];
    guint oldest;
};

typedef struct {
    IsoScpSeries *series;
    guint lead;
} LeadSource;

static void clear_part(gpointer data)
{
    g_free(((IsoScpPart *)data)->name);
}

static void add_run(GArray *runs, gint64 first, gint64 last)
{
    if (last < first)
        return;
    if (runs->len > 0 && g_array_index(runs, IsoScpRange, runs->len - 1).last + 1 == first)
        g_array_index(runs, IsoScpRange, runs->len - 1).last = last;
    else
        g_array_append_val(runs, ((IsoScpRange){first, last}));
}

static void add_part(IsoScpSeries *series, const char *name, const IsoScpFile *file,
                     const IsoScpSignal *signal, gint64 first)
{
    IsoScpSeriesTag tag;
    guint32 number = iso_scp_series_tag_read(file->tags, &tag) ? tag.number : 0;
    IsoScpPart part = {g_strdup(name), number, first, iso_scp_signal_length(signal),
                       g_bytes_hash(file->bytes)};
    g_array_append_val(series->parts, part);
    for (guint index = 0; index < signal->leads->len; index++) {
        const IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, index);
        gint64 from = lead->first;
        gint64 last = lead->first + lead->count - 1;
        for (guint i = 0; i < signal->gaps->len; i++) {
            IsoScpRange gap = g_array_index(signal->gaps, IsoScpRange, i);
            add_run(series->runs->pdata[index], first + from, first + MIN(gap.first - 1, last));
            from = MAX(from, gap.last + 1);
        }
        add_run(series->runs->pdata[index], first + from, first + last);
    }
}

IsoScpSeries *iso_scp_series_new(IsoInput *input, IsoScpFile *file, IsoScpSignal *signal)
{
    IsoScpSeries *series = g_atomic_rc_box_new0(IsoScpSeries);
    series->input = iso_input_ref(input);
    series->first_file = file;
    series->first_signal = iso_scp_signal_ref(signal);
    series->parts = g_array_new(FALSE, FALSE, sizeof(IsoScpPart));
    g_array_set_clear_func(series->parts, clear_part);
    series->runs = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < signal->leads->len; i++)
        g_ptr_array_add(series->runs, g_array_new(FALSE, FALSE, sizeof(IsoScpRange)));
    g_mutex_init(&series->lock);
    g_autofree char *name = g_path_get_basename(iso_input_get_path(input));
    add_part(series, name, file, signal, 0);
    return series;
}

static void clear_series(gpointer data)
{
    IsoScpSeries *series = data;
    for (guint i = 0; i < CACHED_PARTS; i++)
        g_clear_pointer(&series->cache[i].signal, iso_scp_signal_unref);
    g_mutex_clear(&series->lock);
    g_ptr_array_unref(series->runs);
    g_array_unref(series->parts);
    iso_scp_signal_unref(series->first_signal);
    iso_scp_file_free(series->first_file);
    iso_input_unref(series->input);
}

static IsoScpSeries *ref_series(IsoScpSeries *series)
{
    return g_atomic_rc_box_acquire(series);
}

void iso_scp_series_unref(IsoScpSeries *series)
{
    g_atomic_rc_box_release_full(series, clear_series);
}

IsoScpSeries *iso_scp_series_of(const IsoRecord *record)
{
    return g_strcmp0(record->native_format, ISO_SCP_FORMAT_ID) == 0 ? record->native : NULL;
}

guint iso_scp_series_count(const IsoScpSeries *series)
{
    return series->parts->len;
}

const IsoScpPart *iso_scp_series_get_part(const IsoScpSeries *series, guint index)
{
    return &g_array_index(series->parts, IsoScpPart, index);
}

const IsoScpFile *iso_scp_series_get_first_file(const IsoScpSeries *series)
{
    return series->first_file;
}

const IsoScpSignal *iso_scp_series_get_first_signal(const IsoScpSeries *series)
{
    return series->first_signal;
}

gboolean iso_scp_series_add(IsoScpSeries *series, const char *name, const IsoScpFile *file,
                            const IsoScpSignal *signal, gint64 first)
{
    const IsoScpSignal *model = series->first_signal;
    const IsoScpPart *previous = iso_scp_series_get_part(series, series->parts->len - 1);
    if (first < previous->first + previous->length || signal->rate_hz != model->rate_hz ||
        signal->leads->len != model->leads->len)
        return FALSE;
    for (guint i = 0; i < signal->leads->len; i++) {
        const IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, i);
        const IsoScpLead *same = &g_array_index(model->leads, IsoScpLead, i);
        if (lead->id != same->id || lead->scale_mv != same->scale_mv || lead->zero != same->zero)
            return FALSE;
    }
    add_part(series, name, file, signal, first);
    return TRUE;
}

IsoScpFile *iso_scp_series_load(IsoScpSeries *series, guint index, GError **error)
{
    if (index == 0)
        return iso_scp_file_new(series->first_file->bytes, error);
    const IsoScpPart *part = iso_scp_series_get_part(series, index);
    g_autoptr(IsoInput) input = iso_input_open_sibling(series->input, part->name, NULL);
    g_autoptr(IsoScpFile) file = input ? iso_scp_file_load(input, NULL) : NULL;
    if (file && g_bytes_hash(file->bytes) == part->checksum)
        return g_steal_pointer(&file);
    g_autofree char *name = g_filename_display_name(part->name);
    iso_fail(error, ISO_ERROR_CHANGED, _("%s has changed or gone since it was opened."), name);
    return NULL;
}

static IsoScpSignal *find_cached(IsoScpSeries *series, guint index)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&series->lock);
    (void)locker;
    for (guint i = 0; i < CACHED_PARTS; i++) {
        if (series->cache[i].signal && series->cache[i].index == index)
            return iso_scp_signal_ref(series->cache[i].signal);
    }
    return NULL;
}

static IsoScpSignal *get_signal(IsoScpSeries *series, guint index, GError **error)
{
    if (index == 0 && g_array_index(series->first_signal->leads, IsoScpLead, 0).samples)
        return iso_scp_signal_ref(series->first_signal);
    IsoScpSignal *signal = find_cached(series, index);
    if (signal)
        return signal;
    g_autoptr(IsoScpFile) file = iso_scp_series_load(series, index, error);
    signal = file ? iso_scp_decode(file, error) : NULL;
    if (!signal)
        return NULL;
    g_mutex_lock(&series->lock);
    CachedPart *slot = &series->cache[series->oldest++ % CACHED_PARTS];
    g_clear_pointer(&slot->signal, iso_scp_signal_unref);
    *slot = (CachedPart){index, iso_scp_signal_ref(signal)};
    g_mutex_unlock(&series->lock);
    return signal;
}

/* The first part that ends after the frame. */
static guint find_part(const IsoScpSeries *series, gint64 frame)
{
    guint low = 0;
    guint high = series->parts->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        const IsoScpPart *part = iso_scp_series_get_part(series, middle);
        if (part->first + part->length <= frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static gboolean read_samples(gpointer data, gint64 first, gint64 count, gint32 *out, GError **error)
{
    const LeadSource *source = data;
    IsoScpSeries *series = source->series;
    for (gint64 i = 0; i < count; i++)
        out[i] = ISO_SAMPLE_INVALID;
    for (guint index = find_part(series, first); index < series->parts->len; index++) {
        const IsoScpPart *part = iso_scp_series_get_part(series, index);
        if (part->first >= first + count)
            break;
        g_autoptr(IsoScpSignal) signal = get_signal(series, index, error);
        if (!signal)
            return FALSE;
        const IsoScpLead *lead = &g_array_index(signal->leads, IsoScpLead, source->lead);
        gint64 start = part->first + lead->first;
        gint64 from = MAX(first, start);
        gint64 end = MIN(first + count, start + lead->count);
        if (end > from)
            memcpy(out + (from - first), lead->samples + (from - start),
                   (end - from) * sizeof *out);
    }
    return TRUE;
}

static void free_source(gpointer data)
{
    iso_scp_series_unref(((LeadSource *)data)->series);
    g_free(data);
}

static IsoChannel *new_channel(IsoScpSeries *series, guint index)
{
    const IsoScpLead *lead = &g_array_index(series->first_signal->leads, IsoScpLead, index);
    IsoChannel *channel = iso_channel_new(lead->name, series->first_signal->rate_hz);
    channel->kind = ISO_SIGNAL_ECG;
    if (lead->scale_mv != 0)
        iso_channel_set_scale(channel, lead->scale_mv, lead->zero, "mV");

    const GArray *runs = series->runs->pdata[index];
    gint64 length = runs->len ? g_array_index(runs, IsoScpRange, runs->len - 1).last + 1 : 0;
    LeadSource source = {ref_series(series), index};
    iso_channel_set_source(channel, length, read_samples, g_memdup2(&source, sizeof source),
                           free_source);
    for (guint i = 0; i < runs->len; i++) {
        IsoScpRange run = g_array_index(runs, IsoScpRange, i);
        gint64 count = run.last - run.first + 1;
        if (count < length)
            iso_channel_add_run(channel, run.first, count, iso_channel_time_of(channel, run.first));
    }
    return channel;
}

void iso_scp_series_attach(IsoScpSeries *series, IsoRecord *record)
{
    for (guint i = 0; series->first_signal->rate_hz > 0 && i < series->runs->len; i++)
        iso_record_add_channel(record, new_channel(series, i));
    record->native_format = ISO_SCP_FORMAT_ID;
    record->native = ref_series(series);
    record->free_native = (GDestroyNotify)iso_scp_series_unref;
}
