#include "formats/stream/description.h"

#include <glib/gi18n.h>

#include "base/error.h"

#define IDENTITY_BYTES 16

gboolean iso_description_append(GByteArray *out, const IsoRecord *record, GError **error)
{
    guint start = iso_packet_begin(out, ISO_PACKET_DESCRIPTION);
    for (int i = 0; i < IDENTITY_BYTES; i++)
        iso_packet_put(out, g_random_int(), 1);
    guint count = iso_record_count_stored_channels(record);
    iso_packet_put(out, count, 2);
    for (guint i = 0; i < count; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        iso_packet_put_double(out, channel->rate_hz);
        iso_packet_put_double(out, channel->scale);
        iso_packet_put_double(out, channel->zero);
        iso_packet_put_text(out, channel->name);
        iso_packet_put_text(out, channel->calibrated ? channel->unit : "");
    }
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const char *value = iso_patient_get(iso_record_get_patient(record), field);
        if (value) {
            iso_packet_put_text(out, iso_field_info(field)->key);
            iso_packet_put_text(out, value);
        }
    }
    return iso_packet_end(out, start) ||
           iso_fail(error, ISO_ERROR_LIMIT,
                    _("The channels and patient data exceed 65,535 bytes."));
}

static gboolean read_channel(IsoCursor *payload, IsoRecord *record)
{
    double rate_hz = iso_packet_take_double(payload);
    double scale = iso_packet_take_double(payload);
    double zero = iso_packet_take_double(payload);
    g_autofree char *name = iso_packet_take_text(payload);
    g_autofree char *unit = iso_packet_take_text(payload);
    IsoChannel *channel = iso_channel_new(name, rate_hz);
    iso_channel_set_scale(channel, scale, zero, unit);
    iso_record_add_channel(record, channel);
    return !payload->overrun && rate_hz > 0 && rate_hz <= ISO_MAX_RATE_HZ;
}

IsoRecord *iso_description_read(const IsoPacket *packet, GError **error)
{
    if (packet->version != ISO_STREAM_VERSION) {
        iso_fail(error, ISO_ERROR_UNSUPPORTED,
                 _("The stream has version %u, which Isoline does not know."), packet->version);
        return NULL;
    }
    IsoCursor payload = packet->payload;
    g_autoptr(IsoRecord) record = iso_record_new("Isoline stream");
    iso_cursor_take(&payload, IDENTITY_BYTES);
    guint count = iso_cursor_u16(&payload);
    gboolean whole = count > 0 && count <= ISO_MAX_CHANNELS;
    for (guint i = 0; i < count && whole; i++)
        whole = read_channel(&payload, record);
    while (whole && iso_cursor_left(&payload) > 0) {
        g_autofree char *key = iso_packet_take_text(&payload);
        g_autofree char *value = iso_packet_take_text(&payload);
        whole = !payload.overrun;
        if (iso_field_from_key(key) != ISO_FIELD_COUNT)
            iso_record_store_field(record, iso_field_from_key(key), value);
    }
    if (!whole) {
        iso_fail(error, ISO_ERROR_DAMAGED,
                 _("The stream's description of its channels is not valid."));
        return NULL;
    }
    return g_steal_pointer(&record);
}
