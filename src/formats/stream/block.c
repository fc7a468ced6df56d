#include "formats/stream/block.h"

#include <scpecg.h>

enum {
    CODING_WORDS,
    CODING_HUFFMAN
};

static const scpecg_coding HUFFMAN = {SCPECG_DEFAULT_TABLE, 1};

/* FALSE if a sample is invalid, or a step too large for SCP-ECG's table. */
static gboolean append_huffman(GByteArray *out, const gint32 *samples, guint count)
{
    gint32 relative[ISO_BLOCK_MAX_SAMPLES];
    for (guint i = 0; i < count; i++)
        if (samples[i] == ISO_SAMPLE_INVALID ||
            __builtin_sub_overflow(samples[i], samples[0], &relative[i]))
            return FALSE;
    guint8 coded[SCPECG_ENCODED_BOUND(ISO_BLOCK_MAX_SAMPLES)];
    size_t size = 0;
    if (scpecg_encode(&HUFFMAN, relative, count, coded, sizeof coded, &size) != SCPECG_OK)
        return FALSE;
    iso_packet_put(out, CODING_HUFFMAN, 1);
    iso_packet_put(out, (guint32)samples[0], 4);
    g_byte_array_append(out, coded, size);
    return TRUE;
}

void iso_block_append(GByteArray *out, const IsoBlock *block, const gint32 *samples)
{
    g_return_if_fail(block->count > 0 && block->count <= ISO_BLOCK_MAX_SAMPLES);
    guint start = iso_packet_begin(out, ISO_PACKET_BLOCK);
    iso_packet_put(out, block->number, 4);
    iso_packet_put(out, block->channel, 2);
    iso_packet_put(out, block->first, 8);
    iso_packet_put(out, block->count, 2);
    if (!append_huffman(out, samples, block->count)) {
        iso_packet_put(out, CODING_WORDS, 1);
        for (guint i = 0; i < block->count; i++)
            iso_packet_put(out, (guint32)samples[i], 4);
    }
    iso_packet_end(out, start);
}

static gboolean read_huffman(IsoCursor *payload, guint count, gint32 *samples)
{
    gint32 base = (gint32)iso_cursor_u32(payload);
    if (scpecg_decode(&HUFFMAN, payload->data + payload->position, iso_cursor_left(payload),
                      samples, count, NULL) != SCPECG_OK)
        return FALSE;
    for (guint i = 0; i < count; i++)
        if (__builtin_add_overflow(samples[i], base, &samples[i]))
            return FALSE;
    return TRUE;
}

static gboolean is_within(const IsoRecord *described, const IsoBlock *block)
{
    return block->channel < iso_record_count_stored_channels(described) &&
           ((double)block->first + block->count) /
                   iso_record_get_channel(described, block->channel)->rate_hz <
               iso_time_to_s(ISO_MAX_DURATION_US);
}

gboolean iso_block_read(IsoCursor payload, const IsoRecord *described, IsoBlock *block,
                        gint32 *samples)
{
    block->number = iso_cursor_u32(&payload);
    block->channel = iso_cursor_u16(&payload);
    block->first = (gint64)iso_packet_take_u64(&payload);
    block->count = iso_cursor_u16(&payload);
    guint8 coding = iso_cursor_u8(&payload);
    if (block->first < 0 || block->count == 0 || block->count > ISO_BLOCK_MAX_SAMPLES ||
        (described && !is_within(described, block)))
        return FALSE;
    if (coding == CODING_HUFFMAN)
        return read_huffman(&payload, block->count, samples) && !payload.overrun;
    for (guint i = 0; i < block->count; i++)
        samples[i] = (gint32)iso_cursor_u32(&payload);
    return coding == CODING_WORDS && !payload.overrun;
}
