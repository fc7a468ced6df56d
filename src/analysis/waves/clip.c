#include "analysis/waves/clip.h"

#include <glib/gi18n.h>

#include "analysis/waves/series.h"
#include "base/error.h"

/* Slower records are interpolated so that beats can be aligned within 2 ms. */
#define SLOWEST_GRID_HZ 250.0
/* Faster records hold nothing more of the diagnostic band, which ends at 250 Hz in infants. */
#define FASTEST_GRID_HZ 1000.0
/* Below this a QRS complex is too few samples to have a shape. */
#define SLOWEST_LEAD_HZ 50.0
/* Channels past this rate are averaged in blocks first, which bounds time and memory. */
#define FASTEST_READ_HZ 8000.0
/* Covers the reach of the resampling filter at the slowest rate. */
#define MARGIN_S 0.1

IsoClip *iso_clip_new(double rate_hz, gint64 first, int length, guint lead_count)
{
    IsoClip *clip = g_new(IsoClip, 1);
    *clip = (IsoClip){
        .rate_hz = rate_hz,
        .first = first,
        .length = length,
        .lead_count = lead_count,
        .channels = g_new(guint, lead_count),
        .values = g_new0(float, (gsize)lead_count *length),
    };
    for (guint lead = 0; lead < lead_count; lead++)
        clip->channels[lead] = lead;
    return clip;
}

void iso_clip_free(IsoClip *clip)
{
    g_free(clip->channels);
    g_free(clip->values);
    g_free(clip);
}

static GArray *list_leads(const IsoRecord *record, GError **error)
{
    g_autoptr(GArray) leads = iso_record_list_ecg_channels(record);
    for (guint i = iso_record_count_stored_channels(record); i < record->channels->len; i++)
        g_array_append_val(leads, i);
    if (leads->len == 0) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE, _("The record has no ECG lead to measure."));
        return NULL;
    }
    for (guint i = leads->len; i-- > 0;) {
        if (iso_record_get_channel(record, g_array_index(leads, guint, i))->rate_hz <
            SLOWEST_LEAD_HZ)
            g_array_remove_index(leads, i);
    }
    if (leads->len == 0) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE,
                 _("The ECG is sampled too slowly to measure: it needs %.0f Hz or more."),
                 SLOWEST_LEAD_HZ);
        return NULL;
    }
    return g_steal_pointer(&leads);
}

static double choose_rate(const IsoRecord *record, const GArray *leads)
{
    double rate_hz = 0;
    for (guint i = 0; i < leads->len; i++)
        rate_hz =
            fmax(rate_hz, iso_record_get_channel(record, g_array_index(leads, guint, i))->rate_hz);
    if (rate_hz < SLOWEST_GRID_HZ)
        return rate_hz * ceil(SLOWEST_GRID_HZ / rate_hz);
    return fmin(rate_hz, FASTEST_GRID_HZ);
}

static gboolean read_block_means(const IsoChannel *channel, gint64 first, int block, int count,
                                 float *out, GError **error)
{
    const int batch = 256;
    g_autofree float *samples = g_new(float, (gsize)batch *block);
    for (int done = 0; done < count; done += batch) {
        int blocks = MIN(batch, count - done);
        if (!iso_channel_read_values(channel, first + (gint64)done * block, (gint64)blocks * block,
                                     samples, error))
            return FALSE;
        for (int i = 0; i < blocks; i++)
            out[done + i] = iso_series_mean(samples + (gsize)i * block, block, 0, block - 1);
    }
    return TRUE;
}

static gboolean read_lead(const IsoClip *clip, const IsoChannel *channel, float *out,
                          GError **error)
{
    if (channel->rate_hz == clip->rate_hz)
        return iso_channel_read_values(channel, clip->first, clip->length, out, error);

    int block = (int)ceil(channel->rate_hz / FASTEST_READ_HZ);
    double start_s = (double)clip->first / clip->rate_hz;
    double duration_s = clip->length / clip->rate_hz + 2 * MARGIN_S;
    gint64 first = (gint64)floor((start_s - MARGIN_S) * channel->rate_hz);
    int count = (int)ceil(duration_s * channel->rate_hz / block);
    g_autofree float *means = g_new(float, count);
    if (!read_block_means(channel, first, block, count, means, error))
        return FALSE;

    double start = (start_s * channel->rate_hz - (double)first - (block - 1) / 2.0) / block;
    iso_series_resample(means, count, start, channel->rate_hz / block / clip->rate_hz, out,
                        clip->length);
    return TRUE;
}

IsoClip *iso_clip_read(const IsoRecord *record, IsoSpan span, GError **error)
{
    g_autoptr(GArray) leads = list_leads(record, error);
    if (!leads)
        return NULL;

    double rate_hz = choose_rate(record, leads);
    gint64 first = llround(iso_time_to_s(span.start_us) * rate_hz);
    int length = (int)MAX(1, llround(iso_time_to_s(span.end_us) * rate_hz) - first);
    g_autoptr(IsoClip) clip = iso_clip_new(rate_hz, first, length, leads->len);
    for (guint lead = 0; lead < leads->len; lead++) {
        clip->channels[lead] = g_array_index(leads, guint, lead);
        if (!read_lead(clip, iso_record_get_channel(record, clip->channels[lead]),
                       iso_clip_lead(clip, lead), error))
            return NULL;
    }
    return g_steal_pointer(&clip);
}

void iso_clip_blank(IsoClip *clip, const GArray *spans)
{
    if (!iso_spans_overlap(spans, iso_clip_time(clip, 0), iso_clip_time(clip, clip->length)))
        return;
    for (guint i = 0; i < spans->len; i++) {
        IsoSpan span = g_array_index(spans, IsoSpan, i);
        double from = floor(iso_clip_position(clip, span.start_us));
        double to = ceil(iso_clip_position(clip, span.end_us));
        int end = (int)CLAMP(to, 0, clip->length);
        for (int n = (int)CLAMP(from, 0, clip->length); n < end; n++) {
            for (guint lead = 0; lead < clip->lead_count; lead++)
                iso_clip_lead(clip, lead)[n] = NAN;
        }
    }
}
