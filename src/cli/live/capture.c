#include "live/capture.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <signal.h>

#include "base/error.h"
#include "cli/command.h"

#define POLL_US (50 * ISO_MILLISECOND)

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
    /* A second Ctrl+C ends the program at once. */
    const struct sigaction action = {.sa_handler = on_signal,
                                     .sa_flags = SA_RESTART | SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    gboolean named = FALSE;
    while (!interrupted && iso_capture_get_state(capture) != ISO_LINK_CLOSED) {
        print_event(capture, POLL_US);
        if (!named && iso_capture_get_path(capture)) {
            named = TRUE;
            iso_cli_warn(iso_capture_get_path(capture), _("Recording; Ctrl+C ends it."));
        }
    }
}

/* The recorded stream goes only once the other file holds its voltages and its gaps. */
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
    if (copy && outcome.largest_error_uv == 0 && call->export.range.end_us == 0 &&
        copy->channels->len == record->channels->len && copy->gaps->len == record->gaps->len)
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
