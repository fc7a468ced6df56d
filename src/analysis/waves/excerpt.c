#include "analysis/waves/excerpt.h"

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

IsoExcerpt *iso_excerpt_new(double rate_hz, gint64 first, int length, guint lead_count)
{
    IsoExcerpt *excerpt = g_new(IsoExcerpt, 1);
    *excerpt = (IsoExcerpt){
        .rate_hz = rate_hz,
        .first = first,
        .length = length,
        .lead_count = lead_count,
        .channels = g_new(guint, lead_count),
        .values = g_new0(float, (gsize)lead_count *length),
    };
    for (guint lead = 0; lead < lead_count; lead++)
        excerpt->channels[lead] = lead;
    return excerpt;
}

void iso_excerpt_free(IsoExcerpt *excerpt)
{
    g_free(excerpt->channels);
    g_free(excerpt->values);
    g_free(excerpt);
}

static GArray *list_leads(const IsoRecord *record)
{
    GArray *leads = iso_record_list_ecg_channels(record);
    for (guint i = iso_record_count_stored_channels(record); i < record->channels->len; i++)
        g_array_append_val(leads, i);
    for (guint i = leads->len; i-- > 0;) {
        if (iso_record_get_channel(record, g_array_index(leads, guint, i))->rate_hz <
            SLOWEST_LEAD_HZ)
            g_array_remove_index(leads, i);
    }
    return leads;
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

static gboolean read_lead(const IsoExcerpt *excerpt, const IsoChannel *channel, float *out,
                          GError **error)
{
    if (channel->rate_hz == excerpt->rate_hz)
        return iso_channel_read_values(channel, excerpt->first, excerpt->length, out, error);

    int block = (int)ceil(channel->rate_hz / FASTEST_READ_HZ);
    double start_s = (double)excerpt->first / excerpt->rate_hz;
    double duration_s = excerpt->length / excerpt->rate_hz + 2 * MARGIN_S;
    gint64 first = (gint64)floor((start_s - MARGIN_S) * channel->rate_hz);
    int count = (int)ceil(duration_s * channel->rate_hz / block);
    g_autofree float *means = g_new(float, count);
    if (!read_block_means(channel, first, block, count, means, error))
        return FALSE;

    double start = (start_s * channel->rate_hz - (double)first - (block - 1) / 2.0) / block;
    iso_series_resample(means, count, start, channel->rate_hz / block / excerpt->rate_hz, out,
                        excerpt->length);
    return TRUE;
}

IsoExcerpt *iso_excerpt_read(const IsoRecord *record, IsoSpan span, GError **error)
{
    g_autoptr(GArray) leads = list_leads(record);
    if (leads->len == 0) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE, _("The record has no ECG lead to measure."));
        return NULL;
    }

    double rate_hz = choose_rate(record, leads);
    gint64 first = llround(iso_time_to_s(span.start_us) * rate_hz);
    int length = (int)MAX(1, llround(iso_time_to_s(span.end_us) * rate_hz) - first);
    g_autoptr(IsoExcerpt) excerpt = iso_excerpt_new(rate_hz, first, length, leads->len);
    for (guint lead = 0; lead < leads->len; lead++) {
        excerpt->channels[lead] = g_array_index(leads, guint, lead);
        if (!read_lead(excerpt, iso_record_get_channel(record, excerpt->channels[lead]),
                       iso_excerpt_lead(excerpt, lead), error))
            return NULL;
    }
    return g_steal_pointer(&excerpt);
}

void iso_excerpt_blank(IsoExcerpt *excerpt, const GArray *spans)
{
    if (!iso_spans_overlap(spans, iso_excerpt_time(excerpt, 0),
                           iso_excerpt_time(excerpt, excerpt->length)))
        return;
    for (guint i = 0; i < spans->len; i++) {
        IsoSpan span = g_array_index(spans, IsoSpan, i);
        double from = floor(iso_excerpt_position(excerpt, span.start_us));
        double to = ceil(iso_excerpt_position(excerpt, span.end_us));
        int end = (int)CLAMP(to, 0, excerpt->length);
        for (int n = (int)CLAMP(from, 0, excerpt->length); n < end; n++) {
            for (guint lead = 0; lead < excerpt->lead_count; lead++)
                iso_excerpt_lead(excerpt, lead)[n] = NAN;
        }
    }
}
