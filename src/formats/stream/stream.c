/* Reads a recorded stream, also one that ends in the middle of a packet. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/format.h"
#include "formats/stream/block.h"
#include "formats/stream/description.h"

#define CHUNK_BYTES (256 * 1024)

typedef struct {
    gint64 first;
    gint64 offset;
    guint16 size;
    guint16 count;
} Place;

typedef struct {
    IsoInput *input;
    GArray *places; /* in the order of their samples */
} Source;

static void free_source(gpointer data)
{
    Source *source = data;
    iso_input_unref(source->input);
    g_array_unref(source->places);
    g_free(source);
}

static guint find_place(const GArray *places, gint64 sample)
{
    guint low = 0;
    for (guint step = 1U << g_bit_storage(places->len); step > 0; step /= 2)
        if (low + step < places->len && g_array_index(places, Place, low + step).first <= sample)
            low += step;
    return low;
}

/* The range lies within one run, whose blocks follow each other without a gap. */
static gboolean read_samples(gpointer data, gint64 first, gint64 count, gint32 *out, GError **error)
{
    const Source *source = data;
    gint32 samples[ISO_BLOCK_MAX_SAMPLES];
    g_autofree guint8 *payload = g_malloc(ISO_PACKET_MAX_PAYLOAD);
    for (guint i = find_place(source->places, first); count > 0; i++) {
        const Place *place = &g_array_index(source->places, Place, i);
        IsoBlock block;
        if (!iso_input_read(source->input, place->offset, payload, place->size, error))
            return FALSE;
        if (!iso_block_read(iso_cursor(payload, place->size), NULL, &block, samples))
            return iso_fail(error, ISO_ERROR_CHANGED,
                            _("%s: The file was changed or cut short while it was open."),
                            iso_input_get_path(source->input));
        gint64 taken = MIN(count, place->first + place->count - first);
        memcpy(out, samples + (first - place->first), taken * sizeof *out);
        out += taken;
        first += taken;
        count -= taken;
    }
    return TRUE;
}

static gboolean add_block(IsoRecord *record, IsoInput *input, const IsoPacket *packet)
{
    IsoBlock block;
    gint32 samples[ISO_BLOCK_MAX_SAMPLES];
    if (!iso_block_read(packet->payload, record, &block, samples))
        return FALSE;
    IsoChannel *channel = record->channels->pdata[block.channel];
    if (block.first < channel->length)
        return FALSE;
    if (!channel->source) {
        Source *source = g_new(Source, 1);
        *source = (Source){iso_input_ref(input), g_array_new(FALSE, FALSE, sizeof(Place))};
        iso_channel_set_source(channel, 0, read_samples, source, free_source);
    }
    Place place = {block.first, packet->offset, packet->payload.size, block.count};
    g_array_append_val(((Source *)channel->source)->places, place);
    if (!channel->runs || block.first > channel->length)
        iso_channel_add_run(channel, block.first, 0, iso_channel_time_of(channel, block.first));
    g_array_index(channel->runs, IsoRun, channel->runs->len - 1).count += block.count;
    channel->length = block.first + block.count;
    return TRUE;
}

static gboolean add_mark(IsoRecord *record, IsoCursor payload)
{
    guint64 time_us = iso_packet_take_u64(&payload);
    g_autofree char *text = iso_packet_take_text(&payload);
    if (payload.overrun || time_us > ISO_MAX_DURATION_US)
        return FALSE;
    if (record->annotation_sets->len == 0)
        iso_record_add_annotation_set(record, iso_annotation_set_new("live"));
    iso_annotation_set_add(record->annotation_sets->pdata[0],
                           (IsoAnnotation){(IsoTime)time_us, .text = text, .code = ISO_CODE_NOTE});
    return TRUE;
}

static IsoRecord *read_stream(IsoInput *input, const IsoReadOptions *options, const IsoJob *job,
                              GError **error)
{
    g_autoptr(IsoRecord) record = NULL;
    g_auto(IsoPacketDecoder) decoder = {0};
    g_autofree guint8 *chunk = g_malloc(CHUNK_BYTES);
    gint64 size = iso_input_get_size(input);
    gboolean ended = FALSE;
    gboolean sound = TRUE;
    for (gint64 at = 0; at < size && !(record && options->summary_only); at += CHUNK_BYTES) {
        gsize length = MIN(CHUNK_BYTES, size - at);
        if (!iso_job_step(job, (double)at / size, error) ||
            !iso_input_read(input, at, chunk, length, error))
            return NULL;
        iso_packet_decoder_feed(&decoder, chunk, length);
        for (IsoPacket packet; iso_packet_decoder_next(&decoder, &packet);) {
            if (packet.type == ISO_PACKET_DESCRIPTION && record) {
                iso_fail(error, ISO_ERROR_DAMAGED, _("The file holds more than one stream."));
                return NULL;
            }
            if (packet.type == ISO_PACKET_DESCRIPTION) {
                record = iso_description_read(&packet, error);
                if (!record)
                    return NULL;
            } else if (record && packet.type == ISO_PACKET_BLOCK) {
                sound &= add_block(record, input, &packet);
            } else if (record && packet.type == ISO_PACKET_MARK) {
                sound &= add_mark(record, packet.payload);
            }
            ended = packet.type == ISO_PACKET_END;
        }
    }
    if (!record)
        iso_fail(error, ISO_ERROR_DAMAGED,
                 _("The stream's description of its channels is not valid."));
    if (record && (!sound || decoder.skipped > 0))
        iso_record_warn(record, _("Damaged parts of the stream are left out and show as gaps."));
    if (record && !ended && !options->summary_only)
        iso_record_warn(record, _("The recording was not closed; its last second may be missing."));
    return g_steal_pointer(&record);
}

static IsoProbe probe(IsoInput *input, const guint8 *head, gsize size)
{
    return size >= ISO_PACKET_HEAD_BYTES && memcmp(head, ISO_PACKET_SYNC, 2) == 0 &&
                   head[3] == ISO_PACKET_DESCRIPTION
               ? ISO_PROBE_CERTAIN
               : ISO_PROBE_NO;
}

const IsoFormat iso_format_stream = {
    .id = "stream",
    .name = "Isoline stream",
    .probe = probe,
    .read = read_stream,
};
