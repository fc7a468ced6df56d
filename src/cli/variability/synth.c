/* isoline-cli synth */
#include <glib/gi18n.h>

#include "analysis/synth/synth.h"
#include "base/output.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/variability/arguments.h"

#define STRETCH_FORM "SECONDS@START"
#define MAX_INTERVALS 500000
/* At the slowest rate that can be asked for. */
#define LONGEST_INTERVAL_S 3.0

static struct {
    char *seconds;
    char *rate;
    char *heart_rate;
    char *p;
    char *pr;
    char *qrs;
    char *qt;
    char *axis;
    char *noise;
    char *wander;
    char *mains;
    char *ventricular;
    char *supraventricular;
    char *af;
    char *pause;
    char *seed;
    char *intervals;
    char *truth;
    int leads;
    gboolean annotate;
    gboolean pulse;
    gboolean impedance;
    gboolean carrier;
} given = {.leads = ISO_LEAD_COUNT};

static const GOptionEntry OPTIONS[] = {
    {"seconds", 0, 0, G_OPTION_ARG_STRING, &given.seconds, N_("Duration (default 10)"), "N"},
    {"seed", 0, 0, G_OPTION_ARG_STRING, &given.seed, N_("Seed of rhythm and noise (default 1)"),
     "N"},
    {"rate", 0, 0, G_OPTION_ARG_STRING, &given.rate, N_("Sampling rate (default 500)"), "HZ"},
    {"leads", 0, 0, G_OPTION_ARG_INT, &given.leads, N_("12, or 0 to 3 of II, V5 and V1"), "N"},
    {"heart-rate", 0, 0, G_OPTION_ARG_STRING, &given.heart_rate,
     N_("A fixed rate instead of the INAGS rhythm"), "BPM"},
    {"p", 0, 0, G_OPTION_ARG_STRING, &given.p, N_("P duration (default 100)"), "MS"},
    {"pr", 0, 0, G_OPTION_ARG_STRING, &given.pr, N_("PR interval (default 156)"), "MS"},
    {"qrs", 0, 0, G_OPTION_ARG_STRING, &given.qrs, N_("QRS duration (default 90)"), "MS"},
    {"qt", 0, 0, G_OPTION_ARG_STRING, &given.qt, N_("QT interval (default: follows the rate)"),
     "MS"},
    {"axis", 0, 0, G_OPTION_ARG_STRING, &given.axis, N_("QRS axis (default 50)"), "DEGREES"},
    {"noise", 0, 0, G_OPTION_ARG_STRING, &given.noise, N_("RMS noise (default 4)"), "UV"},
    {"wander", 0, 0, G_OPTION_ARG_STRING, &given.wander, N_("Baseline wander (default 15)"), "UV"},
    {"mains", 0, 0, G_OPTION_ARG_STRING, &given.mains, N_("50 Hz hum (default 0)"), "UV"},
    {"ventricular", 0, 0, G_OPTION_ARG_STRING, &given.ventricular, N_("Share of V beats"),
     "0..0.3"},
    {"supraventricular", 0, 0, G_OPTION_ARG_STRING, &given.supraventricular, N_("Share of S beats"),
     "0..0.3"},
    {"af", 0, 0, G_OPTION_ARG_STRING, &given.af, N_("A stretch of atrial fibrillation"),
     STRETCH_FORM},
    {"pause", 0, 0, G_OPTION_ARG_STRING, &given.pause, N_("A pause"), STRETCH_FORM},
    {"annotate", 0, 0, G_OPTION_ARG_NONE, &given.annotate, N_("Add the true beats as annotations")},
    {"ppg", 0, 0, G_OPTION_ARG_NONE, &given.pulse, N_("Add a pulse channel")},
    {"impedance", 0, 0, G_OPTION_ARG_NONE, &given.impedance, N_("Add an impedance channel")},
    {"carrier", 0, 0, G_OPTION_ARG_NONE, &given.carrier,
     N_("Add an impedance carrier and its reference")},
    {"truth", 0, 0, G_OPTION_ARG_FILENAME, &given.truth,
     N_("Also write the true beats and pressures as CSV"), "FILE"},
    {"intervals", 0, 0, G_OPTION_ARG_STRING, &given.intervals,
     N_("Write only this many RR intervals, in seconds, one to a line"), "N"},
    G_OPTION_ENTRY_NULL,
};

static gboolean read_options(IsoSynthOptions *options, GError **error)
{
    const struct {
        const char *flag;
        const char *text;
        double *value;
    } numbers[] = {
        {"seconds", given.seconds, &options->seconds},
        {"rate", given.rate, &options->rate_hz},
        {"heart-rate", given.heart_rate, &options->heart_rate_bpm},
        {"p", given.p, &options->p_ms},
        {"pr", given.pr, &options->pr_ms},
        {"qrs", given.qrs, &options->qrs_ms},
        {"qt", given.qt, &options->qt_ms},
        {"axis", given.axis, &options->axis_deg},
        {"noise", given.noise, &options->noise_uv},
        {"wander", given.wander, &options->wander_uv},
        {"mains", given.mains, &options->mains_uv},
        {"ventricular", given.ventricular, &options->ventricular_share},
        {"supraventricular", given.supraventricular, &options->supraventricular_share},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
        if (!iso_argument_number(numbers[i].flag, numbers[i].text, numbers[i].value, error))
            return FALSE;
    }
    options->leads = given.leads;
    options->annotate = given.annotate;
    options->pulse = given.pulse;
    options->impedance = given.impedance;
    options->carrier = given.carrier;
    return iso_argument_count("seed", given.seed, 0, G_MAXUINT32, &options->seed, error) &&
           iso_argument_numbers("af", given.af, STRETCH_FORM, "@",
                                (double *[]){&options->af_seconds, &options->af_start_s}, error) &&
           iso_argument_numbers("pause", given.pause, STRETCH_FORM, "@",
                                (double *[]){&options->pause_seconds, &options->pause_start_s},
                                error);
}

static gboolean write_intervals(const char *path, const GArray *beats, guint count, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 1; i <= count && i < beats->len; i++) {
        const IsoSynthBeat *beat = &g_array_index(beats, IsoSynthBeat, i);
        iso_append_fixed(text, iso_time_to_s(beat->time_us - beat[-1].time_us), 6);
        g_string_append_c(text, '\n');
    }
    return iso_write_file(path, text->str, text->len, error);
}

static gboolean write_truth(const char *path, const GArray *beats, guint count, GError **error)
{
    g_autoptr(GString) text = g_string_new("time_s,label,transit_ms,sbp_mmhg,dbp_mmhg\n");
    for (guint i = 0; i < count && i < beats->len; i++) {
        const IsoSynthBeat *beat = &g_array_index(beats, IsoSynthBeat, i);
        const double values[] = {beat->transit_ms, beat->systolic_mmhg, beat->diastolic_mmhg};
        iso_append_fixed(text, iso_time_to_s(beat->time_us), 6);
        g_string_append_printf(text, ",%c", beat->label);
        for (gsize k = 0; k < G_N_ELEMENTS(values); k++) {
            g_string_append_c(text, ',');
            iso_append_fixed(text, values[k], 2);
        }
        g_string_append_c(text, '\n');
    }
    return iso_write_file(path, text->str, text->len, error);
}

static gboolean write_record(const IsoCall *call, const IsoSynthOptions *options, GError **error)
{
    g_autoptr(IsoRecord) record = iso_synth_record(options, error);
    return record != NULL && iso_call_export(call, record, call->operands[0], &call->export, error);
}

static gboolean run(const IsoCall *call, GError **error)
{
    IsoSynthOptions options = iso_synth_default_options();
    guint32 intervals = 0;
    if (!read_options(&options, error) ||
        !iso_argument_count("intervals", given.intervals, 1, MAX_INTERVALS, &intervals, error))
        return FALSE;
    if (intervals > 0 && given.seconds != NULL)
        return iso_cli_wrong_call(error, _("Give either --intervals or --seconds."));
    if (intervals > 0)
        options.seconds = (intervals + 1) * LONGEST_INTERVAL_S + options.pause_seconds;

    g_autoptr(GError) refusal = NULL;
    g_autoptr(GArray) beats = iso_synth_list_beats(&options, &refusal);
    if (beats == NULL)
        return iso_cli_wrong_call(error, "%s", refusal->message);

    gboolean written = intervals > 0 ? write_intervals(call->operands[0], beats, intervals, error)
                                     : write_record(call, &options, error);
    guint beat_count = intervals > 0 ? intervals + 1 : beats->len;
    return written && (given.truth == NULL || write_truth(given.truth, beats, beat_count, error));
}

const IsoCliCommand iso_command_synth = {
    .name = "synth",
    .operands = "OUT",
    .summary = N_("Write a synthetic record"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_EXPORT,
    .options = OPTIONS,
    .run = run,
};
