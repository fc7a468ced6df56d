/* Feeds MIT-BIH to the live detector in blocks as `replay` sends them. Prints its accuracy, and how
 * much signal has arrived after an R wave when its beat is marked. */
#include <stdio.h>

#include "analysis/beats/stream.h"
#include "train/tally.h"

#define BLOCK_S 0.04
#define PROMPT_US (500 * ISO_MILLISECOND)

static gint32 *read_frames(const IsoRecord *record, guint leads, gint64 length, GError **error)
{
    g_autofree gint32 *frames = g_new(gint32, length * leads);
    g_autofree gint32 *samples = g_new(gint32, length);
    for (guint lead = 0; lead < leads; lead++) {
        if (!iso_channel_read(iso_record_get_channel(record, lead), 0, length, samples, error))
            return NULL;
        for (gint64 i = 0; i < length; i++)
            frames[i * leads + lead] = samples[i];
    }
    return g_steal_pointer(&frames);
}

static gboolean watch(const Reference *reference, Tally *tally, long *matched, long *prompt,
                      GError **error)
{
    const IsoChannel *first = iso_record_get_channel(reference->record, 0);
    guint leads = iso_record_count_stored_channels(reference->record);
    g_autofree gint32 *frames = read_frames(reference->record, leads, first->length, error);
    if (!frames)
        return FALSE;
    g_autoptr(IsoBeatStream) stream =
        iso_beat_stream_new(ISO_DETECTOR_MULTILEAD, first->rate_hz, (int)leads);
    g_auto(IsoRhythm) rhythm = {iso_beats_new()};
    gint64 block = llround(BLOCK_S * first->rate_hz);
    for (gint64 at = 0; at < first->length; at += block) {
        guint known = rhythm.beats->len;
        iso_beat_stream_push(stream, frames + at * leads, MIN(block, first->length - at),
                             rhythm.beats);
        for (; known < rhythm.beats->len; known++) {
            int index = iso_beats_find_nearest(reference->beats,
                                               g_array_index(rhythm.beats, IsoBeat, known).time_us,
                                               TALLY_WINDOW_US);
            if (index < 0)
                continue;
            IsoTime wave_us = g_array_index(reference->beats, IsoBeat, index).time_us;
            *matched += 1;
            *prompt += iso_channel_time_of(first, at + block) - wave_us <= PROMPT_US;
        }
    }
    iso_beat_stream_finish(stream, rhythm.beats);
    tally_add(tally, reference, &rhythm, FALSE);
    return TRUE;
}

int main(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) references = references_load("mitdb", &error);
    Tally tally = {0};
    long matched = 0;
    long prompt = 0;
    for (guint i = 0; !error && i < references->len; i++)
        watch(references->pdata[i], &tally, &matched, &prompt, &error);
    if (error) {
        fprintf(stderr, "%s\n", error->message);
        return EXIT_FAILURE;
    }
    tally_print(&tally);
    printf("marked within 500 ms of the R wave: %.2f %%\n",
           100.0 * (double)prompt / (double)matched);
    return EXIT_SUCCESS;
}
