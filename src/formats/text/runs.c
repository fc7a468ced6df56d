#include "formats/text/runs.h"

/* The first sample of the run, counted from its start, that is not before the time. */
static gint64 first_from(const IsoChannel *channel, const IsoRun *run, IsoTime time_us)
{
    /* One microsecond, as times are rounded to that. */
    double sample = ceil(iso_time_to_s(time_us - run->start_us - 1) * channel->rate_hz);
    return (gint64)CLAMP(sample, 0, (double)run->count);
}

GArray *iso_excerpt_list_runs(const IsoExcerpt *excerpt, guint channel)
{
    const IsoChannel *source = iso_excerpt_get_channel(excerpt, channel)->channel;
    GArray *runs = g_array_new(FALSE, TRUE, sizeof(IsoRun));

    for (guint i = 0; i < iso_channel_count_runs(source); i++) {
        IsoRun run = iso_channel_get_run(source, i);
        if (!excerpt->is_whole) {
            gint64 skipped = first_from(source, &run, excerpt->span.start_us);
            run.count = first_from(source, &run, excerpt->span.end_us) - skipped;
            run.first += skipped;
            run.start_us += iso_channel_time_of(source, skipped) - excerpt->span.start_us;
            run.start_us = MAX(run.start_us, 0);
        }
        if (run.count > 0)
            g_array_append_val(runs, run);
    }
    if (runs->len == 0)
        g_array_set_size(runs, 1);
    return runs;
}

static gboolean are_alike(const IsoChannel *a, const IsoChannel *b)
{
    if (a->rate_hz != b->rate_hz || iso_channel_count_runs(a) != iso_channel_count_runs(b))
        return FALSE;
    for (guint i = 0; i < iso_channel_count_runs(a); i++) {
        IsoRun left = iso_channel_get_run(a, i);
        IsoRun right = iso_channel_get_run(b, i);
        if (left.first != right.first || left.count != right.count ||
            left.start_us != right.start_us)
            return FALSE;
    }
    return TRUE;
}

guint iso_excerpt_count_alike(const IsoExcerpt *excerpt, guint channel)
{
    const IsoChannel *first = iso_excerpt_get_channel(excerpt, channel)->channel;
    guint end = channel + 1;

    while (end < excerpt->channels->len &&
           are_alike(first, iso_excerpt_get_channel(excerpt, end)->channel))
        end++;
    return end - channel;
}
