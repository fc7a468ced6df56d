/* isoline-cli hrv */
#include <glib/gi18n.h>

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

static gboolean read_options(IsoSurveyOptions *options, GError **error)
{
    IsoStressBaselines *baselines = &options->variability.baselines;
    double *parts[] = {&baselines->amo_percent, &baselines->pnn50_percent, &baselines->medsd_ms};
    guint32 window_s = options->trend_window_us / ISO_SECOND;
    if (!iso_argument_span(given.from, given.until, &options->variability.span, error) ||
        !iso_argument_numbers("baselines", given.baselines, BASELINES_FORM, "//", parts, error) ||
        !iso_argument_count("window", given.window, ISO_STRESS_SHORTEST_US / ISO_SECOND,
                            LONGEST_WINDOW_S, &window_s, error))
        return FALSE;
    options->trend_window_us = window_s * ISO_SECOND;
    options->variability.gate = given.gate;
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

static void print_text(const IsoSurvey *survey)
{
    const IsoVariability *variability = survey->variability;
    print_line(iso_wording_span(survey));
    print_line(iso_wording_intervals(&variability->intervals));
    if (iso_survey_leaves_sinus_rhythm(survey))
        print_line(iso_wording_fibrillation(survey));
    iso_cli_print("\n");
    print_measures(variability);
    print_line(iso_wording_baselines(&variability->options.baselines));
    if (survey->transits != NULL)
        print_line(iso_wording_transit(survey));
    print_line(g_strdup_printf("\n%s (%s)", _("Entropy in natural time"), iso_wording_research()));
    print_series("RR", &variability->natural_time[ISO_SERIES_RR]);
    print_series("NN", &variability->natural_time[ISO_SERIES_NN]);
    if (variability->natural_time[ISO_SERIES_RR].reason == NULL)
        print_line(iso_wording_natural_time(variability));
    iso_cli_print("\n");
    print_line(iso_wording_method(variability));
}

static IsoSurvey *make_survey(const IsoCall *call, const IsoRecord *record,
                              IsoSurveyOptions *options, GError **error)
{
    /* Pulses beside an ECG are found by the survey, which times them against the ECG's beats. */
    IsoBeatSource source = call->beats;
    if (source.annotator == NULL && iso_pulse_gives_beats(record, source.channel) &&
        !iso_pulse_gives_beats(record, -1)) {
        options->pulse_channel = source.channel;
        source.channel = -1;
    }
    g_auto(IsoRhythm) rhythm = {0};
    if (!iso_study_get_rhythm(record, &source, &rhythm, call->job, error))
        return NULL;
    return iso_survey_new(record, &rhythm, options, NULL, call->job, error);
}

static gboolean run(const IsoCall *call, GError **error)
{
    IsoSurveyOptions options = iso_survey_default_options();
    options.with_pressure = FALSE;
    if (!read_options(&options, error))
        return FALSE;
    const char *path = call->operands[0];
    g_autoptr(IsoRecord) record = iso_call_open(call, path, error);
    if (record == NULL)
        return FALSE;
    g_autoptr(IsoSurvey) survey = make_survey(call, record, &options, error);
    if (survey == NULL) {
        g_prefix_error(error, "%s: ", path);
        return FALSE;
    }
    if (call->json) {
        g_autofree char *json = iso_hrv_to_json(survey);
        iso_cli_print(json);
    } else {
        print_text(survey);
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
