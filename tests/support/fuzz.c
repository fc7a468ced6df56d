#include "support/fuzz.h"

#define WINDOW_SAMPLES 512

void iso_fuzz_input(const IsoFormat *format, IsoInput *input)
{
    guint8 head[ISO_PROBE_BYTES];
    gsize size = MIN(iso_input_get_size(input), ISO_PROBE_BYTES);
    if (!iso_input_read(input, 0, head, size, NULL) ||
        format->probe(input, head, size) == ISO_PROBE_NO)
        return;
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    if (format->validate) {
        g_autoptr(GPtrArray) departures = g_ptr_array_new_with_free_func(g_free);
        format->validate(input, departures, NULL);
    }
    /* Half of the inputs get a rate, as from a user who was asked for it. */
    const IsoReadOptions options = {.rate_hz = size % 2 ? 250 : 0};
    g_autoptr(GError) error = NULL;
    g_autoptr(IsoRecord) record = format->read(input, &options, NULL, &error);
    g_assert_true((record == NULL) == (error != NULL));
    if (!record || !iso_record_finish(record, NULL))
        return;
    for (guint i = 0; i < record->channels->len; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        float values[WINDOW_SAMPLES];
        iso_channel_read_values(channel, 0, WINDOW_SAMPLES, values, NULL);
        iso_channel_read_values(channel, channel->length - WINDOW_SAMPLES + 1, WINDOW_SAMPLES,
                                values, NULL);
    }
}

void iso_fuzz_bytes(const IsoFormat *format, const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    g_autoptr(IsoInput) input = iso_input_new_for_bytes("fuzzed", bytes, NULL);
    iso_fuzz_input(format, input);
}
