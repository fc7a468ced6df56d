/* isoline-cli beats: the time and class of every beat. */
#include "base/text.h"
#include "cli/command.h"

#include <glib/gi18n.h>

enum {
    TIME_DECIMALS = 4,
    FLUSH_BYTES = 1 << 16,
};

static gboolean run(const IsoCall *call, GError **error)
{
    g_autoptr(IsoRecord) record = iso_call_open(call, call->operands[0], error);
    g_auto(IsoRhythm) rhythm = {0};
    if (!record || !iso_study_get_rhythm(record, &call->beats, &rhythm, call->job, error))
        return FALSE;

    g_autoptr(GString) out = g_string_new("time_s,label\n");
    for (guint i = 0; i < rhythm.beats->len; i++) {
        const IsoBeat *beat = &g_array_index(rhythm.beats, IsoBeat, i);
        iso_append_fixed(out, iso_time_to_s(beat->time_us), TIME_DECIMALS);
        g_string_append_c(out, ',');
        g_string_append_c(out, beat->label);
        g_string_append_c(out, '\n');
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
