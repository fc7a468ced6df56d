#include "live/replay.h"

#include <glib/gi18n.h>

#include "cli/command.h"

static int port = -1;
static double speed = 1;
static char *address;

static const GOptionEntry OPTIONS[] = {
    {"port", 0, 0, G_OPTION_ARG_INT, &port, N_("The TCP port; 0 takes a free one"), "N"},
    {"speed", 0, 0, G_OPTION_ARG_DOUBLE, &speed, N_("Times real time; by default 1"), "X"},
    {"listen", 0, 0, G_OPTION_ARG_STRING, &address,
     N_("A numeric address to serve on, unencrypted, in place of loopback"), "ADDRESS"},
    {NULL},
};

static gboolean run(const IsoCall *call, GError **error)
{
    if (port < 0 || port > G_MAXUINT16)
        return iso_cli_wrong_call(error, _("replay needs --port with a number from 0 to 65535"));
    if (!(speed > 0 && isfinite(speed)))
        return iso_cli_wrong_call(error, _("--speed takes a positive number"));
    g_autoptr(IsoRecord) record = iso_call_open(call, call->operands[0], error);
    g_autoptr(IsoReplay) replay =
        record ? iso_replay_new(record, address, port, speed, error) : NULL;
    if (!replay)
        return FALSE;
    g_autofree char *local = iso_replay_describe_address(replay);
    g_autofree char *text = g_strdup_printf(_("Waiting for a receiver on %s"), local);
    iso_cli_warn(NULL, text);
    return iso_replay_run(replay, NULL, error);
}

const IsoCliCommand iso_command_replay = {
    .name = "replay",
    .operands = "FILE --port N",
    .summary = N_("Serve a recording as a live stream"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT,
    .options = OPTIONS,
    .run = run,
};
