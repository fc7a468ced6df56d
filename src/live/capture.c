#include "live/capture.h"

#include <glib/gi18n.h>
#include <stdatomic.h>

#include "base/error.h"
#include "live/intake.h"
#include "live/journal.h"

#define POLL_US (100 * ISO_MILLISECOND)
#define RECONNECT_US (250 * ISO_MILLISECOND)
#define CONNECT_TIMEOUT_S 3
/* A sender that was started at the same moment gets this long to begin. */
#define FIRST_CONTACT_US (5 * ISO_SECOND)
/* Without samples for this long the signal is lost; without any good packet, the link is. */
#define SILENCE_US (2 * ISO_SECOND)
#define DEAD_LINK_US (5 * ISO_SECOND)
/* Samples that take twice their time to come, judged over this long, are called slow. */
#define PACE_WINDOW_US (10 * ISO_SECOND)
#define READ_BYTES 65536

struct IsoCapture {
    IsoCaptureOptions options;
    char *address;
    GSocketConnectable *peer;
    IsoJournal *journal;
    GAsyncQueue *events;
    GCancellable *stopping;
    GThread *thread;
    _Atomic IsoLinkState state;
    IsoMonitor *_Atomic monitor;
    IsoRecord *_Atomic described;
    _Atomic gboolean loss_announced;

    /* The receiving thread's own, until it is joined. */
    IsoIntake *intake;
    GError *error;
    IsoTime received_us;
    gint64 last_packet_us;
    gint64 last_block_us;
    gint64 pace_start_us;
    IsoTime pace_received_us;
    gboolean told_damage, told_rounding, told_slow;
};

static void post(IsoCapture *capture, IsoTime time_us, const char *text, gboolean alert)
{
    IsoCaptureEvent *event = g_new(IsoCaptureEvent, 1);
    *event = (IsoCaptureEvent){time_us, g_strdup(text), alert};
    iso_journal_add_mark(capture->journal, time_us, text);
    g_async_queue_push(capture->events, event);
}

static void on_alert(gpointer data, IsoAlertKind kind, IsoTime time_us)
{
    IsoCapture *capture = data;
    /* The analysis meets the gap of a dropped link only when that has long been announced. */
    if (kind != ISO_ALERT_LOST_SIGNAL || !atomic_exchange(&capture->loss_announced, FALSE))
        post(capture, time_us, iso_alert_name(kind), TRUE);
}

static gboolean on_described(gpointer data, const IsoRecord *record, GError **error)
{
    IsoCapture *capture = data;
    if (!iso_journal_begin(capture->journal, record, error))
        return FALSE;
    capture->described = iso_record_ref(record);
    capture->monitor = iso_monitor_new(record, capture->options.detector, capture->options.limits,
                                       on_alert, capture);
    capture->last_block_us = g_get_monotonic_time();
    return TRUE;
}

static void on_block(gpointer data, const IsoBlock *block, const gint32 *samples)
{
    IsoCapture *capture = data;
    const IsoChannel *channel = iso_record_get_channel(capture->described, block->channel);
    iso_journal_add_block(capture->journal, block, samples);
    iso_monitor_add_block(capture->monitor, block, samples);
    capture->received_us =
        MAX(capture->received_us, iso_channel_time_of(channel, block->first + block->count));
    capture->last_block_us = g_get_monotonic_time();
    if (capture->state != ISO_LINK_RECEIVING) {
        capture->state = ISO_LINK_RECEIVING;
        capture->pace_start_us = capture->last_block_us;
        capture->pace_received_us = capture->received_us;
    }
    if (capture->last_block_us - capture->pace_start_us > SILENCE_US)
        capture->loss_announced = FALSE;
}

static void announce_loss(IsoCapture *capture, const char *text)
{
    if (capture->state == ISO_LINK_INTERRUPTED || !capture->described)
        return;
    capture->state = ISO_LINK_INTERRUPTED;
    capture->loss_announced = TRUE;
    post(capture, capture->received_us, text, TRUE);
}

static void remark_once(IsoCapture *capture, gboolean *told, gboolean applies, const char *text)
{
    if (applies && !*told && capture->described) {
        *told = TRUE;
        post(capture, capture->received_us, text, FALSE);
    }
}

static void judge_link(IsoCapture *capture)
{
    gint64 now_us = g_get_monotonic_time();
    IsoIntakeTally tally = iso_intake_get_tally(capture->intake);
    remark_once(capture, &capture->told_damage, tally.damaged > 0, _("Garbled data is left out."));
    remark_once(capture, &capture->told_rounding, tally.rounded > 0,
                _("Values with more decimals than the first ones are rounded."));
    if (now_us - capture->last_block_us > SILENCE_US)
        announce_loss(capture, _("Signal lost: no samples arrive"));
    if (capture->state == ISO_LINK_RECEIVING && now_us - capture->pace_start_us > PACE_WINDOW_US) {
        remark_once(capture, &capture->told_slow,
                    capture->received_us - capture->pace_received_us < PACE_WINDOW_US / 2,
                    _("Samples arrive slower than their rate, so the trace lags."));
        capture->pace_start_us = now_us;
        capture->pace_received_us = capture->received_us;
    }
}

/* Returns when the connection is of no more use; FALSE if the whole recording has to end. */
static gboolean receive(IsoCapture *capture, GSocket *socket, gboolean *heard, GError **error)
{
    g_autofree guint8 *bytes = g_malloc(READ_BYTES);
    gint64 deadline_us = g_get_monotonic_time() + DEAD_LINK_US;
    while (!g_cancellable_is_cancelled(capture->stopping) && g_get_monotonic_time() < deadline_us &&
           !iso_intake_get_tally(capture->intake).ended) {
        if (g_socket_condition_timed_wait(socket, G_IO_IN, POLL_US, capture->stopping, NULL)) {
            gssize size =
                g_socket_receive(socket, (char *)bytes, READ_BYTES, capture->stopping, NULL);
            if (size <= 0)
                break;
            *heard = TRUE;
            gint64 packets = iso_intake_get_tally(capture->intake).packets;
            if (!iso_intake_feed(capture->intake, bytes, size, error))
                return FALSE;
            if (iso_intake_get_tally(capture->intake).packets > packets) {
                capture->last_packet_us = g_get_monotonic_time();
                deadline_us = capture->last_packet_us + DEAD_LINK_US;
            }
        }
        judge_link(capture);
        if (!iso_journal_flush_if_due(capture->journal, error))
            return FALSE;
    }
    return iso_intake_interrupt(capture->intake, error);
}

static gboolean explain_no_stream(const IsoCapture *capture, gboolean heard, const GError *refusal,
                                  GError **error)
{
    if (heard && capture->options.read.rate_hz <= 0)
        return iso_fail(
            error, ISO_ERROR_NEEDS_RATE,
            _("The peer does not send an Isoline stream. For lines of numbers, give their rate."));
    if (heard)
        return iso_fail(error, ISO_ERROR_UNRECOGNISED,
                        _("The peer sends neither an Isoline stream nor lines of numbers."));
    return iso_fail(error, ISO_ERROR_UNAVAILABLE, "%s",
                    refusal ? refusal->message
                            : _("The peer accepts the connection but sends nothing."));
}

static gboolean keep_connected(IsoCapture *capture, GError **error)
{
    g_autoptr(GSocketClient) client = g_object_new(G_TYPE_SOCKET_CLIENT, "timeout",
                                                   CONNECT_TIMEOUT_S, "enable-proxy", FALSE, NULL);
    capture->last_packet_us = g_get_monotonic_time();
    for (gboolean heard = FALSE;; g_usleep(RECONNECT_US)) {
        g_autoptr(GError) refusal = NULL;
        g_autoptr(GSocketConnection) connection =
            g_socket_client_connect(client, capture->peer, capture->stopping, &refusal);
        if (connection) {
            GSocket *socket = g_socket_connection_get_socket(connection);
            g_socket_set_timeout(socket, 0);
            if (!receive(capture, socket, &heard, error))
                return FALSE;
            g_clear_object(&connection);
        }
        IsoIntakeTally tally = iso_intake_get_tally(capture->intake);
        if (tally.ended || g_cancellable_is_cancelled(capture->stopping))
            return TRUE;
        gint64 down_us = g_get_monotonic_time() - capture->last_packet_us;
        if (!tally.described && (heard || down_us >= FIRST_CONTACT_US))
            return explain_no_stream(capture, heard, refusal, error);
        judge_link(capture);
        announce_loss(capture, _("Signal lost: the link is down"));
        /* Lines of numbers have no other end than this. */
        if (tally.described && iso_time_to_s(down_us) >= capture->options.retry_s)
            return tally.of_lines ||
                   iso_fail(error, ISO_ERROR_UNAVAILABLE,
                            _("The link did not come back before the stream's end."));
        if (!iso_journal_flush_if_due(capture->journal, error))
            return FALSE;
    }
}

static gpointer run(gpointer data)
{
    IsoCapture *capture = data;
    if (!keep_connected(capture, &capture->error))
        g_prefix_error(&capture->error, "%s: ", capture->address);
    if (capture->monitor)
        iso_monitor_finish(capture->monitor);
    iso_journal_finish(capture->journal, capture->error ? NULL : &capture->error);
    capture->state = ISO_LINK_CLOSED;
    return NULL;
}

IsoCapture *iso_capture_start(const IsoCaptureOptions *options, GError **error)
{
    g_autoptr(GSocketConnectable) peer = g_network_address_parse(options->address, 0, NULL);
    if (!peer || g_network_address_get_port(G_NETWORK_ADDRESS(peer)) == 0 ||
        !*g_network_address_get_hostname(G_NETWORK_ADDRESS(peer))) {
        iso_fail(error, ISO_ERROR_INVALID, _("“%s” is not of the form HOST:PORT."),
                 options->address);
        return NULL;
    }
    IsoJournal *journal = iso_journal_new(options->stem, error);
    if (!journal)
        return NULL;
    IsoCapture *capture = g_new0(IsoCapture, 1);
    capture->options = *options;
    capture->options.read.unit = g_intern_string(options->read.unit);
    capture->address = g_strdup(options->address);
    capture->peer = g_steal_pointer(&peer);
    capture->journal = journal;
    capture->events = g_async_queue_new_full((GDestroyNotify)iso_capture_event_free);
    capture->stopping = g_cancellable_new();
    capture->intake =
        iso_intake_new(&capture->options.read, &(IsoIntakeSink){on_described, on_block, capture});
    capture->thread = g_thread_new("isoline-receiver", run, capture);
    return capture;
}

gboolean iso_capture_stop(IsoCapture *capture, GError **error)
{
    g_cancellable_cancel(capture->stopping);
    if (capture->thread)
        g_thread_join(g_steal_pointer(&capture->thread));
    if (capture->error)
        g_propagate_error(error, g_error_copy(capture->error));
    return !capture->error;
}

void iso_capture_free(IsoCapture *capture)
{
    iso_capture_stop(capture, NULL);
    if (capture->monitor) {
        iso_monitor_free(capture->monitor);
        iso_record_unref(capture->described);
    }
    iso_intake_free(capture->intake);
    iso_journal_free(capture->journal);
    g_async_queue_unref(capture->events);
    g_object_unref(capture->stopping);
    g_object_unref(capture->peer);
    g_clear_error(&capture->error);
    g_free(capture->address);
    g_free(capture);
}

IsoLinkState iso_capture_get_state(IsoCapture *capture)
{
    return capture->state;
}

IsoMonitor *iso_capture_get_monitor(IsoCapture *capture)
{
    return capture->monitor;
}

const IsoRecord *iso_capture_get_description(IsoCapture *capture)
{
    return capture->described;
}

const char *iso_capture_get_path(IsoCapture *capture)
{
    return iso_journal_has_samples(capture->journal) ? iso_journal_get_path(capture->journal)
                                                     : NULL;
}

IsoCaptureEvent *iso_capture_take_event(IsoCapture *capture, gint64 wait_us)
{
    return g_async_queue_timeout_pop(capture->events, wait_us);
}

void iso_capture_event_free(IsoCaptureEvent *event)
{
    g_free(event->text);
    g_free(event);
}

void iso_capture_add_mark(IsoCapture *capture, IsoTime time_us, const char *text)
{
    iso_journal_add_mark(capture->journal, time_us, text);
}
