#include "live/intake.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/stream/description.h"
#include "live/lines.h"

struct IsoIntake {
    IsoReadOptions options;
    IsoIntakeSink sink;
    IsoIntakeTally tally;
    IsoPacketDecoder decoder;
    gboolean begun; /* a first byte has shown what the peer speaks */
    IsoLines *lines;
    gint64 last_bytes_us;
    gboolean interrupted;

    GBytes *description;
    IsoRecord *described;
    gboolean trusted; /* this connection has shown that it carries the same recording */
    gint64 *next_samples;
};

IsoIntake *iso_intake_new(const IsoReadOptions *options, const IsoIntakeSink *sink)
{
    IsoIntake *intake = g_new0(IsoIntake, 1);
    intake->options = *options;
    intake->sink = *sink;
    return intake;
}

void iso_intake_free(IsoIntake *intake)
{
    iso_packet_decoder_clear(&intake->decoder);
    g_clear_pointer(&intake->lines, iso_lines_free);
    g_clear_pointer(&intake->description, g_bytes_unref);
    g_clear_pointer(&intake->described, iso_record_unref);
    g_free(intake->next_samples);
    g_free(intake);
}

/* Lines of numbers state no start. They began, as near as can be known, when they reached us. */
static void store_start(IsoRecord *record)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%Y-%m-%d");
    g_autofree char *time = g_date_time_format(now, "%H:%M:%S");
    iso_record_store_field(record, ISO_FIELD_RECORDING_DATE, date);
    iso_record_store_field(record, ISO_FIELD_RECORDING_TIME, time);
}

static gboolean take_description(IsoIntake *intake, const IsoPacket *packet, GError **error)
{
    g_autoptr(GBytes) description = g_bytes_new(packet->payload.data, packet->payload.size);
    intake->trusted = TRUE;
    /* Going on would join two patients in one record. */
    if (intake->description)
        return g_bytes_equal(description, intake->description) ||
               iso_fail(error, ISO_ERROR_CHANGED, _("The sender has begun another recording."));
    intake->described = iso_description_read(packet, error);
    if (!intake->described)
        return FALSE;
    if (intake->lines)
        store_start(intake->described);
    intake->description = g_steal_pointer(&description);
    intake->next_samples = g_new0(gint64, intake->described->channels->len);
    intake->tally.described = TRUE;
    return iso_record_finish(intake->described, error) &&
           intake->sink.described(intake->sink.data, intake->described, error);
}

static gboolean take_block(IsoIntake *intake, const IsoPacket *packet)
{
    IsoBlock block;
    gint32 samples[ISO_BLOCK_MAX_SAMPLES];
    if (!iso_block_read(packet->payload, intake->described, &block, samples))
        return FALSE;
    /* After a dropped link a sender may repeat what it is unsure of. */
    gint64 known = CLAMP(intake->next_samples[block.channel] - block.first, 0, block.count);
    block.first += known;
    block.count -= known;
    if (block.count > 0) {
        intake->next_samples[block.channel] = block.first + block.count;
        intake->sink.block(intake->sink.data, &block, samples + known);
    }
    return TRUE;
}

static gboolean take_packets(IsoIntake *intake, const guint8 *bytes, gsize size, GError **error)
{
    if (size > 0)
        iso_packet_decoder_feed(&intake->decoder, bytes, size);
    for (IsoPacket packet;
         !intake->tally.ended && iso_packet_decoder_next(&intake->decoder, &packet);) {
        if (packet.type == ISO_PACKET_DESCRIPTION && !take_description(intake, &packet, error))
            return FALSE;
        gboolean good = intake->trusted && packet.version == ISO_STREAM_VERSION &&
                        (packet.type != ISO_PACKET_BLOCK || take_block(intake, &packet));
        intake->tally.packets += good;
        intake->tally.damaged += !good;
        intake->tally.ended = good && packet.type == ISO_PACKET_END;
    }
    return TRUE;
}

gboolean iso_intake_feed(IsoIntake *intake, const guint8 *bytes, gsize size, GError **error)
{
    if (size > 0 && !intake->begun) {
        intake->begun = TRUE;
        if (bytes[0] != (guint8)ISO_PACKET_SYNC[0] && intake->options.rate_hz > 0)
            intake->lines = iso_lines_new(&intake->options);
    }
    if (!intake->lines)
        return take_packets(intake, bytes, size, error);
    gint64 now_us = g_get_monotonic_time();
    if (intake->interrupted)
        iso_lines_skip(intake->lines, now_us - intake->last_bytes_us);
    intake->interrupted = FALSE;
    intake->last_bytes_us = now_us;
    g_autoptr(GByteArray) packets = g_byte_array_new();
    iso_lines_feed(intake->lines, (const char *)bytes, size, packets);
    return take_packets(intake, packets->data, packets->len, error);
}

gboolean iso_intake_interrupt(IsoIntake *intake, GError **error)
{
    intake->interrupted = TRUE;
    if (intake->lines) {
        g_autoptr(GByteArray) packets = g_byte_array_new();
        iso_lines_interrupt(intake->lines, packets);
        return take_packets(intake, packets->data, packets->len, error);
    }
    intake->trusted = FALSE;
    intake->tally.damaged += intake->decoder.skipped;
    iso_packet_decoder_clear(&intake->decoder);
    return TRUE;
}

IsoIntakeTally iso_intake_get_tally(const IsoIntake *intake)
{
    IsoIntakeTally tally = intake->tally;
    tally.damaged += intake->decoder.skipped;
    if (intake->lines) {
        tally.of_lines = TRUE;
        tally.damaged += iso_lines_count_damaged(intake->lines);
        tally.rounded = iso_lines_count_rounded(intake->lines);
    }
    return tally;
}
