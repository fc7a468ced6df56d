#include "live/capture.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <signal.h>

#include "base/error.h"
#include "cli/command.h"

#define POLL_US (50 * ISO_MILLISECOND)
#define CHUNK_SAMPLES 8192
/* Formats state scales and rates as decimal text, which moves them by less than this. */
#define SAME_VALUE_STEPS 0.01
#define SAME_RATE_SHARE 1e-9

static double retry_s = 15;
static volatile sig_atomic_t interrupted;

static const GOptionEntry OPTIONS[] = {
    {"retry", 0, 0, G_OPTION_ARG_DOUBLE, &retry_s,
     N_("How long to try a dropped link again; by default 15"), "SECONDS"},
    {NULL},
};

static void on_signal(int number)
{
    interrupted = TRUE;
}

static void catch_signals(void)
{
    /* A closing terminal and `timeout` both send their signal twice. */
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
    /* Under `nohup` the recording goes on. */
    struct sigaction inherited;
    if (sigaction(SIGHUP, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &action, NULL);
    /* A second Ctrl+C ends the program at once. */
    action.sa_flags |= SA_RESETHAND;
    sigaction(SIGINT, &action, NULL);
}

static gboolean print_event(IsoCapture *capture, gint64 wait_us)
{
    g_autoptr(IsoCaptureEvent) event = iso_capture_take_event(capture, wait_us);
    if (event) {
        g_autofree char *time = g_strdup_printf("%.1f s", iso_time_to_s(event->time_us));
        iso_cli_warn(time, event->text);
    }
    return event != NULL;
}

static void follow(IsoCapture *capture)
{
    gboolean named = FALSE;
    while (!interrupted && iso_capture_get_state(capture) != ISO_LINK_CLOSED) {
        print_event(capture, POLL_US);
        if (!named && iso_capture_get_path(capture)) {
            named = TRUE;
            iso_cli_warn(iso_capture_get_path(capture), _("Recording; Ctrl+C ends it."));
        }
    }
}

static gboolean holds_run(const IsoChannel *copy, const IsoChannel *channel, IsoRun run)
{
    gint32 received[CHUNK_SAMPLES];
    gint32 copied[CHUNK_SAMPLES];
    for (gint64 first = run.first; first < run.first + run.count; first += CHUNK_SAMPLES) {
        gint64 count = MIN(CHUNK_SAMPLES, run.first + run.count - first);
        if (!iso_channel_read(channel, first, count, received, NULL) ||
            !iso_channel_read(copy, first, count, copied, NULL))
            return FALSE;
        for (gint64 i = 0; i < count; i++) {
            double steps = (copied[i] - copy->zero) * copy->scale / channel->scale + channel->zero;
            gboolean is_valid = received[i] != ISO_SAMPLE_INVALID;
            if (is_valid != (copied[i] != ISO_SAMPLE_INVALID) ||
                (is_valid && fabs(steps - received[i]) > SAME_VALUE_STEPS))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean holds_record(const IsoRecord *copy, const IsoRecord *record)
{
    if (copy->channels->len != record->channels->len || copy->gaps->len != record->gaps->len)
        return FALSE;
    for (guint i = 0; i < iso_record_count_stored_channels(record); i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        const IsoChannel *copied = iso_record_get_channel(copy, i);
        if (copied->calibrated != channel->calibrated ||
            fabs(copied->rate_hz / channel->rate_hz - 1) > SAME_RATE_SHARE)
            return FALSE;
        for (guint k = 0; k < iso_channel_count_runs(channel); k++)
            if (!holds_run(copied, channel, iso_channel_get_run(channel, k)))
                return FALSE;
    }
    return TRUE;
}

/* The recorded stream is the only original, so it goes once the other file has been read back. */
static gboolean convert(const IsoCall *call, const char *recorded, GError **error)
{
    g_autoptr(IsoRecord) record = iso_formats_open(recorded, NULL, call->job, error);
    g_auto(IsoWriteOutcome) outcome = {0};
    gboolean written =
        record && iso_study_export(record, call->output, &call->export, &outcome, call->job, error);
    for (guint i = 0; written && i < outcome.notes->len; i++)
        iso_cli_warn(call->output, outcome.notes->pdata[i]);
    g_autoptr(IsoRecord) copy =
        written ? iso_formats_open(outcome.paths->pdata[0], NULL, NULL, NULL) : NULL;
    if (copy && holds_record(copy, record))
        g_unlink(recorded);
    else
        iso_cli_warn(recorded, _("This file keeps the stream as it was received."));
    return written;
}

static gboolean run(const IsoCall *call, GError **error)
{
    if (!(retry_s >= 0))
        return iso_cli_wrong_call(error, _("--retry takes seconds"));
    gboolean keeps_stream = g_str_has_suffix(call->output, ISO_STREAM_ENDING);
    if (!keeps_stream && !iso_formats_find_writer(call->output, error))
        return FALSE;
    g_autofree char *stem = g_strndup(
        call->output, strlen(call->output) - (keeps_stream ? strlen(ISO_STREAM_ENDING) : 0));
    const IsoCaptureOptions options = {call->operands[0], stem, call->read, retry_s,
                                       .limits = ISO_ALERT_LIMITS_DEFAULT};
    catch_signals();
    g_autoptr(GError) failure = NULL;
    g_autoptr(IsoCapture) capture = iso_capture_start(&options, &failure);
    if (g_error_matches(failure, ISO_ERROR, ISO_ERROR_INVALID))
        return iso_cli_wrong_call(error, "%s", failure->message);
    if (capture) {
        follow(capture);
        iso_capture_stop(capture, &failure);
        while (print_event(capture, 0))
            ;
        const char *recorded = iso_capture_get_path(capture);
        if (!recorded && !failure)
            iso_fail(&failure, ISO_ERROR_UNAVAILABLE, _("No samples were received."));
        if (recorded && keeps_stream && !g_str_equal(recorded, call->output))
            iso_cli_warn(recorded, _("The stream is in this file, as the name given was taken."));
        if (recorded && !keeps_stream && !convert(call, recorded, error))
            return FALSE;
    }
    if (!failure)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

const IsoCliCommand iso_command_capture = {
    .name = "capture",
    .operands = "HOST:PORT -o OUT",
    .summary = N_("Record a live stream, or lines of numbers at --rate"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_OUTPUT | ISO_TAKES_EXPORT,
    .options = OPTIONS,
    .run = run,
};
