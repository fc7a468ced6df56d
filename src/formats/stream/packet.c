#include "formats/stream/packet.h"

#include <scpecg.h>

#include "base/text.h"

#define CRC_BYTES 2
#define LENGTH_AT 4
#define HEAD_CRC_AT 6

static guint16 crc_of(const guint8 *bytes, gsize size)
{
    return scpecg_crc(SCPECG_CRC_START, bytes, size);
}

void iso_packet_put(GByteArray *out, guint64 value, guint bytes)
{
    guint64 little = GUINT64_TO_LE(value);
    g_byte_array_append(out, (const guint8 *)&little, bytes);
}

void iso_packet_put_double(GByteArray *out, double value)
{
    guint64 bits = 0;
    memcpy(&bits, &value, sizeof bits);
    iso_packet_put(out, bits, sizeof bits);
}

void iso_packet_put_text(GByteArray *out, const char *text)
{
    g_byte_array_append(out, (const guint8 *)text, strlen(text) + 1);
}

guint iso_packet_begin(GByteArray *out, IsoPacketType type)
{
    const guint8 head[ISO_PACKET_HEAD_BYTES] = {ISO_PACKET_SYNC[0], ISO_PACKET_SYNC[1],
                                                ISO_STREAM_VERSION, type};
    g_byte_array_append(out, head, sizeof head);
    return out->len - sizeof head;
}

static void store_u16(guint8 *at, guint16 value)
{
    at[0] = value & 0xff;
    at[1] = value >> 8;
}

gboolean iso_packet_end(GByteArray *out, guint start)
{
    guint8 *head = out->data + start;
    guint size = out->len - start - ISO_PACKET_HEAD_BYTES;
    if (size > ISO_PACKET_MAX_PAYLOAD) {
        g_byte_array_set_size(out, start);
        return FALSE;
    }
    store_u16(head + LENGTH_AT, size);
    store_u16(head + HEAD_CRC_AT, crc_of(head, HEAD_CRC_AT));
    iso_packet_put(out, crc_of(head + ISO_PACKET_HEAD_BYTES, size), CRC_BYTES);
    return TRUE;
}

void iso_packet_append_empty(GByteArray *out, IsoPacketType type)
{
    iso_packet_end(out, iso_packet_begin(out, type));
}

guint64 iso_packet_take_u64(IsoCursor *payload)
{
    guint64 low = iso_cursor_u32(payload);
    return low | (guint64)iso_cursor_u32(payload) << 32;
}

double iso_packet_take_double(IsoCursor *payload)
{
    guint64 bits = iso_packet_take_u64(payload);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

char *iso_packet_take_text(IsoCursor *payload)
{
    gsize length =
        strnlen((const char *)payload->data + payload->position, iso_cursor_left(payload));
    const guint8 *text = iso_cursor_take(payload, length + 1);
    return iso_text_from_bytes(text, text ? length : 0);
}

void iso_packet_decoder_feed(IsoPacketDecoder *decoder, const void *bytes, gsize size)
{
    if (!decoder->bytes)
        decoder->bytes = g_byte_array_new();
    if (decoder->position > 0)
        g_byte_array_remove_range(decoder->bytes, 0, decoder->position);
    decoder->dropped += decoder->position;
    decoder->position = 0;
    g_byte_array_append(decoder->bytes, bytes, size);
}

gboolean iso_packet_decoder_next(IsoPacketDecoder *decoder, IsoPacket *packet)
{
    for (; decoder->bytes && decoder->bytes->len - decoder->position >= ISO_PACKET_HEAD_BYTES;
         decoder->position++, decoder->skipped++) {
        const guint8 *head = decoder->bytes->data + decoder->position;
        if (memcmp(head, ISO_PACKET_SYNC, 2) != 0)
            continue;
        IsoCursor cursor = iso_cursor(head, decoder->bytes->len - decoder->position);
        iso_cursor_seek(&cursor, 2);
        packet->version = iso_cursor_u8(&cursor);
        packet->type = iso_cursor_u8(&cursor);
        guint16 size = iso_cursor_u16(&cursor);
        /* The head has a CRC of its own, so that a damaged length is not waited for. */
        if (iso_cursor_u16(&cursor) != crc_of(head, HEAD_CRC_AT))
            continue;
        const guint8 *payload = iso_cursor_take(&cursor, size);
        guint16 crc = iso_cursor_u16(&cursor);
        if (cursor.overrun)
            return FALSE;
        if (crc != crc_of(payload, size))
            continue;
        packet->payload = iso_cursor(payload, size);
        packet->offset = decoder->dropped + decoder->position + ISO_PACKET_HEAD_BYTES;
        decoder->position += cursor.position;
        return TRUE;
    }
    return FALSE;
}

void iso_packet_decoder_clear(IsoPacketDecoder *decoder)
{
    g_clear_pointer(&decoder->bytes, g_byte_array_unref);
    *decoder = (IsoPacketDecoder){0};
}
