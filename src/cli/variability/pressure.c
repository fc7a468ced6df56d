/* isoline-cli pressure */
#include <glib/gi18n.h>

#include "analysis/pulse/pressure.h"
#include "analysis/pulse/sensors.h"
#include "base/error.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/variability/arguments.h"
#include "render/variability/wording.h"

#define CUFF_FORM "SBP/DBP@SECONDS"
#define METHOD_BY_RECORD ISO_PRESSURE_METHOD_COUNT

static struct {
    char **cuffs;
    char *method;
    char *from;
    char *until;
    char *reference;
    char *reference_ohm;
} given;

static const GOptionEntry OPTIONS[] = {
    {"cuff", 0, 0, G_OPTION_ARG_STRING_ARRAY, &given.cuffs,
     N_("A cuff reading; repeat for more (default: those saved in the review)"), CUFF_FORM},
    {"method", 0, 0, G_OPTION_ARG_STRING, &given.method,
     N_("impedance or transit (default: by the channels)"), "NAME"},
    {"reference", 0, 0, G_OPTION_ARG_STRING, &given.reference,
     N_("Demodulate --channel as a carrier against this channel"), "N"},
    {"reference-ohm", 0, 0, G_OPTION_ARG_STRING, &given.reference_ohm,
     N_("The reference resistor (default 100)"), "OHM"},
    {"from", 0, 0, G_OPTION_ARG_STRING, &given.from, N_("Start of the span"), "SECONDS"},
    {"until", 0, 0, G_OPTION_ARG_STRING, &given.until, N_("End of the span"), "SECONDS"},
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    IsoPressureMethod method;
    IsoSpan span;
    GArray *cuffs;
    guint32 reference;
    double reference_ohm; /* 0 if not given */
} Request;

static gboolean read_cuff(const char *text, GArray *cuffs, GError **error)
{
    IsoCuff cuff = {0};
    double time_s = 0;
    double *parts[] = {&cuff.systolic_mmhg, &cuff.diastolic_mmhg, &time_s};
    if (!iso_argument_numbers("cuff", text, CUFF_FORM, "/@", parts, error))
        return FALSE;
    g_autoptr(GError) refusal = NULL;
    if (!iso_cuff_check(&cuff, &refusal))
        return iso_cli_wrong_call(error, "%s: %s", text, refusal->message);
    cuff.time_us = iso_time_from_s(time_s);
    g_array_append_val(cuffs, cuff);
    return TRUE;
}

static gboolean read_request(const IsoCall *call, Request *request, GError **error)
{
    for (gsize i = 0; given.cuffs != NULL && given.cuffs[i] != NULL; i++) {
        if (!read_cuff(given.cuffs[i], request->cuffs, error))
            return FALSE;
    }
    /* `--cuff A B` means two readings, too. */
    for (int i = 1; i < call->operand_count; i++) {
        if (!read_cuff(call->operands[i], request->cuffs, error))
            return FALSE;
    }
    request->method = iso_pressure_method_from_key(given.method);
    if (given.method != NULL && request->method == METHOD_BY_RECORD)
        return iso_cli_wrong_call(error, _("%s takes one of: %s"), "--method",
                                  "impedance, transit");
    if (given.reference != NULL && call->beats.channel < 0)
        return iso_cli_wrong_call(error, _("--reference needs --channel."));
    if (!iso_argument_number("reference-ohm", given.reference_ohm, &request->reference_ohm, error))
        return FALSE;
    if (given.reference_ohm != NULL && request->reference_ohm <= 0)
        return iso_cli_wrong_call(error, _("The reference resistor must be above 0 ohms."));
    return iso_argument_span(given.from, given.until, &request->span, error) &&
           iso_argument_count("reference", given.reference, 0, ISO_MAX_CHANNELS,
                              &request->reference, error);
}

/* --channel names the sensor, unless it is an ECG lead; then the R waves are found in it. */
static gboolean choose_channels(const IsoRecord *record, Request *request, IsoPulseSensors *sensors,
                                IsoBeatSource *ecg, GError **error)
{
    int last = MAX(ecg->channel, given.reference != NULL ? (int)request->reference : -1);
    if (last >= (int)record->channels->len) {
        return iso_fail(error, ISO_ERROR_UNAVAILABLE,
                        _("There is no channel %d; the record has %u, counted from 0."), last,
                        record->channels->len);
    }
    if (request->reference_ohm > 0)
        sensors->reference_ohm = request->reference_ohm;
    if (given.reference != NULL) {
        *sensors = (IsoPulseSensors){-1, -1, ecg->channel, (int)request->reference,
                                     sensors->reference_ohm};
        ecg->channel = -1;
    } else if (ecg->channel >= 0 &&
               iso_record_get_channel(record, ecg->channel)->kind != ISO_SIGNAL_ECG) {
        if (request->method == ISO_PRESSURE_TRANSIT)
            sensors->optical = ecg->channel;
        else if (iso_pulse_sensors_prefer(sensors, record, ecg->channel) == ISO_SIGNAL_PULSE &&
                 request->method == METHOD_BY_RECORD)
            request->method = ISO_PRESSURE_TRANSIT;
        ecg->channel = -1;
    }
    if (request->method == METHOD_BY_RECORD) {
        request->method = sensors->optical >= 0 && !iso_pulse_sensors_have_impedance(sensors)
                              ? ISO_PRESSURE_TRANSIT
                              : ISO_PRESSURE_IMPEDANCE;
    }
    return TRUE;
}

static IsoPressure *estimate(const IsoCall *call, const IsoRecord *record, Request *request,
                             GError **error)
{
    IsoPulseSensors sensors = iso_pulse_sensors_find(record);
    IsoBeatSource source = call->beats;
    if (!choose_channels(record, request, &sensors, &source, error))
        return NULL;
    gboolean by_transit = request->method == ISO_PRESSURE_TRANSIT;
    g_autoptr(IsoPulseTrain) train = iso_pulse_sensors_read(
        &sensors, record, iso_pressure_method_sensor(request->method), call->job, error);
    if (train == NULL)
        return NULL;
    if (by_transit && source.annotator == NULL && iso_pulse_gives_beats(record, source.channel)) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE, _("The transit-time method needs an ECG."));
        return NULL;
    }
    g_auto(IsoRhythm) ecg = {0};
    if (by_transit && !iso_study_get_rhythm(record, &source, &ecg, call->job, error))
        return NULL;
    g_autoptr(GArray) saved = iso_cuffs_list(record);
    return iso_pressure_estimate(record, request->method, train, &ecg,
                                 request->cuffs->len > 0 ? request->cuffs : saved, error);
}

static gboolean is_inside(const IsoPressureBeat *beat, IsoSpan span)
{
    return beat->time_us >= span.start_us && beat->time_us <= span.end_us;
}

static char *to_csv(const IsoPressure *pressure, IsoSpan span)
{
    GString *text = g_string_new("time_s,sbp_mmhg,dbp_mmhg\n");
    for (guint i = 0; i < pressure->beats->len; i++) {
        const IsoPressureBeat *beat = &g_array_index(pressure->beats, IsoPressureBeat, i);
        if (!is_inside(beat, span))
            continue;
        iso_append_fixed(text, iso_time_to_s(beat->time_us), 3);
        g_string_append_c(text, ',');
        iso_append_fixed(text, beat->systolic_mmhg, 1);
        g_string_append_c(text, ',');
        iso_append_fixed(text, beat->diastolic_mmhg, 1);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

static char *to_json(const IsoPressure *pressure, IsoSpan span)
{
    g_autoptr(JsonBuilder) json = json_builder_new();
    json_builder_begin_object(json);
    iso_json_add_text(json, "method", iso_pressure_method_key(pressure->method));
    iso_json_add_boolean(json, "research_estimate", TRUE);
    iso_json_add_text(json, "warning", pressure->warning != NULL ? _(pressure->warning) : NULL);
    iso_json_add_int(json, "implausible", pressure->implausible);
    iso_json_begin_array(json, "beats");
    for (guint i = 0; i < pressure->beats->len; i++) {
        const IsoPressureBeat *beat = &g_array_index(pressure->beats, IsoPressureBeat, i);
        if (!is_inside(beat, span))
            continue;
        json_builder_begin_object(json);
        iso_json_add_number(json, "time_s", iso_time_to_s(beat->time_us), 3);
        iso_json_add_number(json, "sbp_mmhg", beat->systolic_mmhg, 1);
        iso_json_add_number(json, "dbp_mmhg", beat->diastolic_mmhg, 1);
        iso_json_add_number(json, "pp_mmhg", beat->systolic_mmhg - beat->diastolic_mmhg, 1);
        iso_json_add_number(json, "interval_s", beat->interval_s, 4);
        iso_json_add_number(json, "z_ohm", beat->impedance_ohm, 4);
        iso_json_add_number(json, "dz_ohm", beat->impedance_fall_ohm, 6);
        iso_json_add_number(json, "transit_ms", beat->transit_ms, 1);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    json_builder_end_object(json);
    return iso_json_to_text(json);
}

static gboolean run(const IsoCall *call, GError **error)
{
    g_autoptr(GArray) cuffs = g_array_new(FALSE, FALSE, sizeof(IsoCuff));
    Request request = {.cuffs = cuffs};
    if (!read_request(call, &request, error))
        return FALSE;
    const char *path = call->operands[0];
    g_autoptr(IsoRecord) record = iso_call_open(call, path, error);
    if (record == NULL)
        return FALSE;
    g_autoptr(IsoPressure) pressure = estimate(call, record, &request, error);
    if (pressure == NULL) {
        g_prefix_error(error, "%s: ", path);
        return FALSE;
    }
    g_autofree char *summary = iso_wording_pressure(pressure, request.span);
    g_autofree char *note = g_strdup_printf("%s (%s). %s", iso_wording_research(),
                                            iso_pressure_method_name(pressure->method), summary);
    iso_cli_warn(path, note);
    g_autofree char *text = (call->json ? to_json : to_csv)(pressure, request.span);
    iso_cli_print(text);
    return TRUE;
}

const IsoCliCommand iso_command_pressure = {
    .name = "pressure",
    .operands = "FILE",
    .summary = N_("Estimate blood pressure beat by beat (research only)"),
    .min_operands = 1,
    .max_operands = -1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_BEATS | ISO_TAKES_JSON,
    .options = OPTIONS,
    .run = run,
};
