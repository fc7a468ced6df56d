/* isoline-cli waves: onset, peak and end of every wave in every lead. */
#include "analysis/waves/walk.h"
#include "base/text.h"
#include "cli/command.h"

#include <glib/gi18n.h>

#define TIME_DECIMALS 4

typedef struct {
    const IsoRecord *record;
    GString *out;
} Listing;

static void print_waves(const GArray *waves, gpointer data)
{
    static const char *const names[ISO_WAVE_KIND_COUNT] = {"P", "QRS", "T"};
    Listing *listing = data;
    for (guint i = 0; i < waves->len; i++) {
        const IsoWave *wave = &g_array_index(waves, IsoWave, i);
        const IsoTime times_us[] = {wave->onset_us, wave->peak_us, wave->offset_us};
        iso_append_csv_text(listing->out, iso_channel_label(iso_record_get_channel(listing->record,
                                                                                   wave->channel)));
        g_string_append_printf(listing->out, ",%s", names[wave->kind]);
        for (gsize k = 0; k < G_N_ELEMENTS(times_us); k++) {
            g_string_append_c(listing->out, ',');
            iso_append_fixed(listing->out, iso_time_to_s(times_us[k]), TIME_DECIMALS);
        }
        g_string_append_c(listing->out, '\n');
    }
    iso_cli_print(listing->out->str);
    g_string_truncate(listing->out, 0);
}

static gboolean run(const IsoCall *call, GError **error)
{
    g_autoptr(IsoRecord) record = iso_call_open(call, call->operands[0], error);
    g_auto(IsoRhythm) rhythm = {0};
    if (!record || !iso_study_get_rhythm(record, &call->beats, &rhythm, call->job, error))
        return FALSE;

    /* The header waits for the first waves, so that a record without an ECG prints nothing. */
    g_autoptr(GString) out = g_string_new("lead,wave,onset_s,peak_s,offset_s\n");
    if (!iso_waves_walk(record, &rhythm, print_waves, &(Listing){record, out}, call->job, error))
        return FALSE;
    iso_cli_print(out->str);
    return TRUE;
}

const IsoCliCommand iso_command_waves = {
    .name = "waves",
    .operands = "FILE",
    .summary = N_("List the onset, peak and end of every wave in every lead"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_BEATS,
    .run = run,
};
