/* `samples`: one channel as CSV. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/command.h"
#include "formats/text/printer.h"

enum {
    VALUE_DIGITS = 9,
    BLOCK_SAMPLES = 16384,
};

static char *channel_option;

static const GOptionEntry options[] = {
    {"channel", 0, 0, G_OPTION_ARG_STRING, &channel_option,
     N_("The channel's number, from 0, or its name"), "N"},
    G_OPTION_ENTRY_NULL,
};

static const IsoChannel *find_channel(const IsoRecord *record, const char *wanted)
{
    guint64 number;

    if (g_ascii_string_to_unsigned(wanted, 10, 0, G_MAXUINT, &number, NULL))
        return number < record->channels->len ? iso_record_get_channel(record, number) : NULL;
    for (guint i = 0; i < record->channels->len; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        if (g_ascii_strcasecmp(channel->name, wanted) == 0 ||
            g_ascii_strcasecmp(iso_channel_label(channel), wanted) == 0)
            return channel;
    }
    return NULL;
}

static gboolean print_channel(const IsoChannel *channel, GError **error)
{
    g_autoptr(IsoValuePrinter) printer = iso_value_printer_new(channel, VALUE_DIGITS);
    g_autoptr(GString) rows = g_string_new(NULL);
    g_autofree gint32 *samples = g_new(gint32, BLOCK_SAMPLES);

    iso_cli_print("time_s,value\n");
    for (guint r = 0; r < iso_channel_count_runs(channel); r++) {
        IsoRun run = iso_channel_get_run(channel, r);
        gint64 end = run.first + run.count;

        for (gint64 first = run.first; first < end; first += BLOCK_SAMPLES) {
            gint64 count = MIN(BLOCK_SAMPLES, end - first);
            if (!iso_channel_read(channel, first, count, samples, error))
                return FALSE;
            g_string_truncate(rows, 0);
            for (gint64 i = 0; i < count; i++) {
                iso_append_seconds(rows, iso_run_time_ns(&run, channel->rate_hz, first + i));
                g_string_append_c(rows, ',');
                iso_value_printer_append(printer, rows, samples[i]);
                g_string_append_c(rows, '\n');
            }
            iso_cli_print(rows->str);
        }
    }
    return TRUE;
}

static gboolean run_samples(const IsoCall *call, GError **error)
{
    g_autofree char *wanted = g_steal_pointer(&channel_option);
    const char *path = call->operands[0];

    if (!wanted)
        return iso_cli_wrong_call(error, _("Choose a channel with --channel."));

    g_autoptr(IsoRecord) record = iso_call_open(call, path, error);
    if (!record)
        return FALSE;

    const IsoChannel *channel = find_channel(record, wanted);
    if (!channel) {
        g_autofree char *name = g_filename_display_name(path);
        return iso_fail(error, ISO_ERROR_UNAVAILABLE,
                        _("%s: There is no channel “%s”. The info command lists the channels."),
                        name, wanted);
    }
    if (!channel->calibrated)
        iso_cli_warn(path, _("This channel is uncalibrated: its values have no known unit."));
    return print_channel(channel, error);
}

const IsoCliCommand iso_command_samples = {
    .name = "samples",
    .operands = "FILE --channel N",
    .summary = N_("Print the unfiltered samples of one channel as CSV"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT,
    .options = options,
    .run = run_samples,
};
