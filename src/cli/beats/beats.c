/* isoline-cli beats: the time and class of every beat. */
#include "cli/command.h"

#include <glib/gi18n.h>

enum {
    TIME_DECIMALS = 4,
    TIME_UNIT_US = 100,
    FLUSH_BYTES = 1 << 16,
};

/* By hand, because printf would take a tenth of the time on a day's beats. */
static void append_row(GString *out, const IsoBeat *beat)
{
    char row[32];
    char *start = row + sizeof row;
    *--start = '\n';
    *--start = beat->label;
    *--start = ',';
    gint64 units = (ABS(beat->time_us) + TIME_UNIT_US / 2) / TIME_UNIT_US;
    for (int place = 0; place <= TIME_DECIMALS || units > 0; place++, units /= 10) {
        if (place == TIME_DECIMALS)
            *--start = '.';
        *--start = (char)('0' + units % 10);
    }
    if (beat->time_us < 0)
        *--start = '-';
    g_string_append_len(out, start, row + sizeof row - start);
}

static gboolean run(const IsoCall *call, GError **error)
{
    g_autoptr(IsoRecord) record = iso_call_open(call, call->operands[0], error);
    g_auto(IsoRhythm) rhythm = {0};
    if (!record || !iso_study_get_rhythm(record, &call->beats, &rhythm, call->job, error))
        return FALSE;

    g_autoptr(GString) out = g_string_new("time_s,label\n");
    for (guint i = 0; i < rhythm.beats->len; i++) {
        append_row(out, &g_array_index(rhythm.beats, IsoBeat, i));
        if (out->len >= FLUSH_BYTES) {
            iso_cli_print(out->str);
            g_string_truncate(out, 0);
        }
    }
    iso_cli_print(out->str);
    return TRUE;
}

const IsoCliCommand iso_command_beats = {
    .name = "beats",
    .operands = "FILE",
    .summary = N_("List the time and class of every beat"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_BEATS,
    .run = run,
};
