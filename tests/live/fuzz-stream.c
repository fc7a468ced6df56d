#include "formats/stream/packet.h"
#include "live/intake.h"
#include "support/fuzz.h"

extern const IsoFormat iso_format_stream;

static gboolean on_described(gpointer ends, const IsoRecord *record, GError **error)
{
    return TRUE;
}

static void on_block(gpointer data, const IsoBlock *block, const gint32 *samples)
{
    gint64 *ends = data;
    g_assert_cmpint(block->first, >=, ends[block->channel]);
    ends[block->channel] = block->first + block->count;
}

static void receive(const guint8 *data, gsize size)
{
    gint64 ends[ISO_MAX_CHANNELS] = {0};
    g_autoptr(IsoIntake) intake = iso_intake_new(&(IsoReadOptions){.rate_hz = 100},
                                                 &(IsoIntakeSink){on_described, on_block, ends});
    if (iso_intake_feed(intake, data, size / 2, NULL) &&
        iso_intake_feed(intake, data + size / 2, size - size / 2, NULL))
        iso_intake_interrupt(intake, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    receive(data, size);

    /* No mutation finds a CRC, so the input also counts as payloads: type, length, bytes. */
    g_autoptr(GByteArray) sealed = g_byte_array_new();
    for (IsoCursor cursor = iso_cursor(data, size); iso_cursor_left(&cursor) > 2;) {
        guint start = iso_packet_begin(sealed, iso_cursor_u8(&cursor));
        gsize length = iso_cursor_u8(&cursor);
        length = MIN(length, iso_cursor_left(&cursor));
        g_byte_array_append(sealed, iso_cursor_take(&cursor, length), length);
        iso_packet_end(sealed, start);
    }
    if (sealed->len > 0) {
        receive(sealed->data, sealed->len);
        iso_fuzz_bytes(&iso_format_stream, sealed->data, sealed->len);
    }
    return 0;
}
