#include "live/replay.h"

#include <glib/gi18n.h>
#include <netinet/in.h>
#include <netinet/tcp.h>

#include "base/error.h"
#include "formats/stream/block.h"
#include "formats/stream/description.h"

/* Short enough for a smooth sweep and a prompt beat mark. */
#define TICK_US (40 * ISO_MILLISECOND)
/* Of the record, sent at a time however far the clock is ahead. */
#define LONGEST_STEP_US ISO_SECOND
/* A receiver that takes nothing for this long is dropped. */
#define SEND_TIMEOUT_S 10

struct IsoReplay {
    IsoRecord *record;
    double speed;
    GSocket *listener;
    GSocket *receiver;
    GByteArray *description;
    gint64 started_us;
    IsoTime sent_us;
    guint32 next_block;
};

IsoReplay *iso_replay_new(const IsoRecord *record, const char *address, guint16 port, double speed,
                          GError **error)
{
    g_autoptr(IsoReplay) replay = g_new0(IsoReplay, 1);
    replay->record = iso_record_ref(record);
    replay->speed = speed;
    replay->description = g_byte_array_new();
    g_autoptr(GSocketAddress) local =
        g_inet_socket_address_new_from_string(address ? address : "127.0.0.1", port);
    if (!local || record->channels->len == 0) {
        if (local)
            iso_fail(error, ISO_ERROR_UNAVAILABLE, _("The record has no signals to replay."));
        else
            iso_fail(error, ISO_ERROR_INVALID, _("“%s” is not a numeric address."), address);
        return NULL;
    }
    replay->listener = g_socket_new(g_socket_address_get_family(local), G_SOCKET_TYPE_STREAM,
                                    G_SOCKET_PROTOCOL_TCP, error);
    if (!replay->listener || !g_socket_bind(replay->listener, local, TRUE, error) ||
        !g_socket_listen(replay->listener, error) ||
        !iso_description_append(replay->description, record, error))
        return NULL;
    return g_steal_pointer(&replay);
}

void iso_replay_free(IsoReplay *replay)
{
    g_clear_object(&replay->receiver);
    g_clear_object(&replay->listener);
    g_byte_array_unref(replay->description);
    iso_record_unref(replay->record);
    g_free(replay);
}

char *iso_replay_describe_address(const IsoReplay *replay)
{
    g_autoptr(GSocketAddress) local = g_socket_get_local_address(replay->listener, NULL);
    return g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(local));
}

static IsoTime clock_us(const IsoReplay *replay)
{
    return iso_time_from_s(iso_time_to_s(g_get_monotonic_time() - replay->started_us) *
                           replay->speed);
}

/* A failure only means that the receiver has gone. */
static void send_all(IsoReplay *replay, const GByteArray *bytes, GCancellable *cancellable)
{
    for (guint done = 0; replay->receiver && done < bytes->len;) {
        gssize sent = g_socket_send(replay->receiver, (const char *)bytes->data + done,
                                    bytes->len - done, cancellable, NULL);
        if (sent < 0)
            g_clear_object(&replay->receiver);
        else
            done += sent;
    }
}

static gboolean accept_receiver(IsoReplay *replay, GCancellable *cancellable, GError **error)
{
    replay->receiver = g_socket_accept(replay->listener, cancellable, error);
    if (!replay->receiver)
        return FALSE;
    g_socket_set_timeout(replay->receiver, SEND_TIMEOUT_S);
    g_socket_set_option(replay->receiver, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
    send_all(replay, replay->description, cancellable);
    return TRUE;
}

static gboolean append_channel(IsoReplay *replay, guint index, IsoTime until_us, GByteArray *out,
                               GError **error)
{
    const IsoChannel *channel = iso_record_get_channel(replay->record, index);
    gint64 from = iso_channel_sample_at(channel, replay->sent_us);
    gint64 to = until_us < replay->record->duration_us ? iso_channel_sample_at(channel, until_us)
                                                       : channel->length;
    gint32 samples[ISO_BLOCK_MAX_SAMPLES];
    for (guint i = 0; i < iso_channel_count_runs(channel); i++) {
        IsoRun run = iso_channel_get_run(channel, i);
        gint64 end = MIN(to, run.first + run.count);
        for (gint64 at = MAX(from, run.first); at < end; at += ISO_BLOCK_MAX_SAMPLES) {
            IsoBlock block = {replay->next_block++, index, at,
                              MIN(end - at, ISO_BLOCK_MAX_SAMPLES)};
            if (!iso_channel_read(channel, at, block.count, samples, error))
                return FALSE;
            iso_block_append(out, &block, samples);
        }
    }
    return TRUE;
}

static gboolean send_until(IsoReplay *replay, IsoTime until_us, GCancellable *cancellable,
                           GError **error)
{
    g_autoptr(GByteArray) out = g_byte_array_new();
    guint count = iso_record_count_stored_channels(replay->record);
    for (guint i = 0; i < count; i++)
        if (!append_channel(replay, i, until_us, out, error))
            return FALSE;
    if (until_us >= replay->record->duration_us)
        iso_packet_append_empty(out, ISO_PACKET_END);
    else if (out->len == 0)
        iso_packet_append_empty(out, ISO_PACKET_ALIVE);
    send_all(replay, out, cancellable);
    return TRUE;
}

gboolean iso_replay_run(IsoReplay *replay, GCancellable *cancellable, GError **error)
{
    if (!accept_receiver(replay, cancellable, error))
        return FALSE;
    replay->started_us = g_get_monotonic_time();
    do {
        if (!replay->receiver || clock_us(replay) < replay->sent_us + LONGEST_STEP_US)
            g_usleep(TICK_US);
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
        IsoTime until_us = clock_us(replay);
        if (replay->receiver) {
            until_us = MIN(until_us, replay->sent_us + LONGEST_STEP_US);
            if (!send_until(replay, until_us, cancellable, error))
                return FALSE;
        } else if (g_socket_condition_check(replay->listener, G_IO_IN) &&
                   !accept_receiver(replay, cancellable, error)) {
            return FALSE;
        }
        replay->sent_us = until_us;
    } while (replay->sent_us < replay->record->duration_us);
    return TRUE;
}
