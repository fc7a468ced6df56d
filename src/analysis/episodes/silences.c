#include "analysis/episodes/silences.h"

#include "analysis/episodes/episode.h"

/* As in the detector: a shorter loss cannot hide a QRS. */
#define SHORTEST_LOSS_US (30 * ISO_MILLISECOND)
#define BLOCK_SAMPLES 4096

/* Appends the parts of `whole` that the sorted, disjoint IsoSpans leave free. `*next` is a place
 * among them, and only moves on. */
static void append_uncovered(IsoSpan whole, const GArray *spans, guint *next, IsoTime shortest_us,
                             GArray *parts)
{
    IsoSpan part = whole;
    while (part.start_us < whole.end_us) {
        while (*next < spans->len && g_array_index(spans, IsoSpan, *next).end_us <= part.start_us)
            ++*next;
        IsoSpan cover = *next < spans->len ? g_array_index(spans, IsoSpan, *next)
                                           : (IsoSpan){whole.end_us, whole.end_us};
        part.end_us = MIN(cover.start_us, whole.end_us);
        if (part.end_us - part.start_us >= shortest_us)
            g_array_append_val(parts, part);
        part.start_us = cover.end_us;
    }
}

GArray *iso_rhythm_list_silences(const IsoRhythm *rhythm, IsoTime duration_us, IsoTime shortest_us)
{
    const IsoBeat *beats = (const IsoBeat *)rhythm->beats->data;
    guint count = rhythm->beats->len;
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    GArray *silences = g_array_new(FALSE, FALSE, sizeof(IsoSilence));
    guint next = 0;

    for (guint i = 0; i <= count; i++) {
        IsoSpan whole = {i > 0 ? beats[i - 1].time_us : 0,
                         i < count ? beats[i].time_us : duration_us};
        if (whole.end_us - whole.start_us < shortest_us)
            continue;
        append_uncovered(whole, rhythm->unreadable, &next, shortest_us, g_array_set_size(parts, 0));
        for (guint k = 0; k < parts->len; k++) {
            IsoSpan part = g_array_index(parts, IsoSpan, k);
            IsoSilence silence = {part, i > 0 && i < count && part.start_us == whole.start_us &&
                                            part.end_us == whole.end_us};
            g_array_append_val(silences, silence);
        }
    }
    return silences;
}

static gboolean append_valid(const IsoChannel *channel, IsoSpan span, GArray *valid, GError **error)
{
    gint64 end = MIN(iso_channel_sample_at(channel, span.end_us) + 1, channel->length);
    gint32 samples[BLOCK_SAMPLES];

    for (gint64 first = MAX(0, iso_channel_sample_at(channel, span.start_us) - 1); first < end;
         first += BLOCK_SAMPLES) {
        gint64 count = MIN(BLOCK_SAMPLES, end - first);
        if (!iso_channel_read(channel, first, count, samples, error))
            return FALSE;
        for (gint64 from = 0, to; from < count; from = to + 1) {
            to = from;
            while (to < count && samples[to] != ISO_SAMPLE_INVALID)
                to++;
            if (to > from) {
                IsoSpan run = {iso_channel_time_of(channel, first + from),
                               iso_channel_time_of(channel, first + to)};
                g_array_append_val(valid, run);
            }
        }
    }
    iso_spans_normalise(valid);
    return TRUE;
}

static gboolean append_losses(const IsoRecord *record, const GArray *leads, IsoSpan span,
                              GArray *losses, GError **error)
{
    g_autoptr(GArray) valid = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    guint known = losses->len;

    for (guint i = 0; i < leads->len; i++) {
        guint next = 0;
        if (!append_valid(iso_record_get_channel(record, g_array_index(leads, guint, i)), span,
                          valid, error))
            return FALSE;
        append_uncovered(span, valid, &next, SHORTEST_LOSS_US, g_array_set_size(losses, known));
        /* Nearly always the first lead is whole, and the others need not be read. */
        if (losses->len == known)
            break;
    }
    return TRUE;
}

gboolean iso_rhythm_add_lost_signal(const IsoRecord *record, IsoRhythm *found, const IsoJob *job,
                                    GError **error)
{
    g_autoptr(GArray) leads = iso_record_list_ecg_channels(record);
    g_autoptr(GArray) losses = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    g_autoptr(GArray) silences = iso_rhythm_list_silences(
        found, record->duration_us, iso_time_from_s(iso_limit_info(ISO_LIMIT_PAUSE_S)->minimum));

    for (guint i = 0; i < silences->len; i++) {
        if (!iso_job_step(job, (double)i / silences->len, error) ||
            !append_losses(record, leads, g_array_index(silences, IsoSilence, i).span, losses,
                           error))
            return FALSE;
    }
    g_array_append_vals(found->unreadable, losses->data, losses->len);
    iso_spans_normalise(found->unreadable);
    return TRUE;
}
