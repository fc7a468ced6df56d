/* isoline-cli hrv */
#include <glib/gi18n.h>

#include "analysis/pulse/sensors.h"
#include "cli/command.h"
#include "cli/variability/arguments.h"
#include "cli/variability/hrv-json.h"
#include "render/variability/wording.h"

#define BASELINES_FORM "AMO/PNN50/MEDSD"
#define LONGEST_WINDOW_S 86400

static struct {
    char *from;
    char *until;
    char *baselines;
    char *window;
    gboolean gate;
} given;

static const GOptionEntry OPTIONS[] = {
    {"from", 0, 0, G_OPTION_ARG_STRING, &given.from, N_("Start of the span"), "SECONDS"},
    {"until", 0, 0, G_OPTION_ARG_STRING, &given.until, N_("End of the span"), "SECONDS"},
    {"baselines", 0, 0, G_OPTION_ARG_STRING, &given.baselines,
     N_("Baselines of the stress score (default 30/20/50)"), BASELINES_FORM},
    {"window", 0, 0, G_OPTION_ARG_STRING, &given.window,
     N_("Window of the stress trend (default 60)"), "SECONDS"},
    {"gate", 0, 0, G_OPTION_ARG_NONE, &given.gate,
     N_("Keep only intervals within 150 ms of the dominant period")},
    G_OPTION_ENTRY_NULL,
};

static gboolean read_options(IsoVariabilityOptions *options, GError **error)
{
    IsoStressBaselines *baselines = &options->baselines;
    double *parts[] = {&baselines->amo_percent, &baselines->pnn50_percent, &baselines->medsd_ms};
    guint32 window_s = options->trend_window_us / ISO_SECOND;
    if (!iso_argument_span(given.from, given.until, &options->span, error) ||
        !iso_argument_numbers("baselines", given.baselines, BASELINES_FORM, "//", parts, error) ||
        !iso_argument_count("window", given.window, ISO_STRESS_SHORTEST_US / ISO_SECOND,
                            LONGEST_WINDOW_S, &window_s, error))
        return FALSE;
    options->trend_window_us = window_s * ISO_SECOND;
    options->gate = given.gate;
    return (*parts[0] > 0 && *parts[1] > 0 && *parts[2] > 0) ||
           iso_cli_wrong_call(error, _("Baselines must be above 0."));
}

/* Takes `line`. */
static void print_line(char *line)
{
    iso_cli_print(line);
    iso_cli_print("\n");
    g_free(line);
}

static void print_measures(const IsoVariability *variability)
{
    for (int i = 0; i < ISO_HRV_COUNT; i++) {
        g_autofree char *value = iso_wording_measure(variability, i);
        g_autofree char *remark = NULL;
        if (i == ISO_HRV_STRESS && variability->reasons[i] == NULL) {
            IsoStressBand band = iso_stress_band(variability->values[i]);
            remark =
                g_strdup_printf(", %s (%s)", iso_stress_band_name(band), iso_wording_research());
        } else if (!isnan(variability->references[i])) {
            remark = g_strdup_printf(" (%s %.0f)", _("Reference"), variability->references[i]);
        }
        print_line(g_strconcat(_(iso_hrv_info(i)->label), ": ", value, remark, NULL));
    }
}

static void print_series(const char *name, const IsoNaturalTime *series)
{
    if (series->reason != NULL) {
        print_line(g_strdup_printf("%s: %s", name, _(series->reason)));
        return;
    }
    for (int i = 0; i < ISO_COMPLEXITY_COUNT; i++) {
        print_line(g_strdup_printf("%s %s: %.2f (%s %.2f)", name, iso_complexity_info(i)->symbol,
                                   series->recorded[i], _("Shuffled"), series->shuffled[i]));
    }
    print_line(
        g_strdup_printf("%s νs: %.2f\n%s νL: %.2f", name, series->nu_short, name, series->nu_long));
}

static void print_text(const IsoRecord *record, const IsoVariability *variability,
                       const IsoTransitSummary *transit)
{
    print_line(iso_wording_span(record, variability->options.span));
    print_line(iso_wording_intervals(&variability->intervals));
    iso_cli_print("\n");
    print_measures(variability);
    print_line(iso_wording_baselines(&variability->options.baselines));
    if (transit != NULL)
        print_line(iso_wording_transit(transit));
    print_line(g_strdup_printf("\n%s (%s)", _("Entropy in natural time"), iso_wording_research()));
    print_series("RR", &variability->natural_time[ISO_SERIES_RR]);
    print_series("NN", &variability->natural_time[ISO_SERIES_NN]);
    if (variability->natural_time[ISO_SERIES_RR].reason == NULL)
        print_line(iso_wording_natural_time(variability));
    iso_cli_print("\n");
    print_line(iso_wording_method(variability));
}

/* NULL without an error if the record lacks the ECG or the pulse. */
static GArray *measure_transits(const IsoCall *call, const IsoRecord *record,
                                const IsoRhythm *rhythm, GError **error)
{
    IsoPulseSensors sensors = iso_pulse_sensors_find(record);
    if (sensors.optical < 0 || iso_pulse_gives_beats(record, -1))
        return NULL;
    g_auto(IsoRhythm) ecg = {0};
    if (iso_pulse_gives_beats(record, call->beats.channel)) {
        IsoBeatSource source = call->beats;
        source.channel = -1;
        if (!iso_study_get_rhythm(record, &source, &ecg, call->job, error))
            return NULL;
        rhythm = &ecg;
        if (iso_record_get_channel(record, call->beats.channel)->kind == ISO_SIGNAL_PULSE)
            sensors.optical = call->beats.channel;
    }
    g_autoptr(IsoPulseTrain) train =
        iso_pulse_sensors_read(&sensors, record, ISO_SIGNAL_PULSE, call->job, error);
    return train != NULL ? iso_transits_measure(train, rhythm) : NULL;
}

static gboolean run(const IsoCall *call, GError **error)
{
    IsoVariabilityOptions options = iso_variability_default_options();
    if (!read_options(&options, error))
        return FALSE;
    const char *path = call->operands[0];
    g_autoptr(IsoRecord) record = iso_call_open(call, path, error);
    if (record == NULL)
        return FALSE;
    g_auto(IsoRhythm) rhythm = {0};
    g_autoptr(IsoVariability) variability = NULL;
    if (iso_study_get_rhythm(record, &call->beats, &rhythm, call->job, error))
        variability = iso_variability_analyse(record, &rhythm, &options, call->job, error);
    if (variability == NULL) {
        g_prefix_error(error, "%s: ", path);
        return FALSE;
    }

    g_autoptr(GError) no_transit = NULL;
    g_autoptr(GArray) transits = measure_transits(call, record, &rhythm, &no_transit);
    if (no_transit != NULL)
        iso_cli_warn(path, no_transit->message);
    IsoTransitSummary summary = {0};
    if (transits != NULL)
        summary = iso_transits_summarise(transits, variability->options.span);

    if (call->json) {
        g_autofree char *json = iso_hrv_to_json(variability, transits != NULL ? &summary : NULL);
        iso_cli_print(json);
    } else {
        print_text(record, variability, transits != NULL ? &summary : NULL);
    }
    return TRUE;
}

const IsoCliCommand iso_command_hrv = {
    .name = "hrv",
    .operands = "FILE",
    .summary = N_("Measure heart-rate variability"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_BEATS | ISO_TAKES_JSON,
    .options = OPTIONS,
    .run = run,
};
