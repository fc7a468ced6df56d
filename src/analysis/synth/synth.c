#include "analysis/synth/synth.h"

#include <glib/gi18n.h>

#include "analysis/synth/artery.h"
#include "analysis/synth/heart.h"
#include "base/error.h"

/* The ST segment and the T wave need at least this long. */
#define SHORTEST_REPOLARISATION_MS 80.0

static const IsoLead TWELVE_LEADS[] = {ISO_LEAD_I,  ISO_LEAD_II, ISO_LEAD_V1, ISO_LEAD_V2,
                                       ISO_LEAD_V3, ISO_LEAD_V4, ISO_LEAD_V5, ISO_LEAD_V6};
static const IsoLead MONITOR_LEADS[] = {ISO_LEAD_II, ISO_LEAD_V5, ISO_LEAD_V1};

/* Not translated: the same seed gives the same file in every language. */
static const struct {
    IsoField field;
    const char *text;
} PATIENT[] = {
    {ISO_FIELD_LAST_NAME, "Example"},
    {ISO_FIELD_FIRST_NAME, "Synthetic"},
    {ISO_FIELD_ID, "SYNTHETIC"},
    {ISO_FIELD_BIRTH_DATE, "1980-01-01"},
    {ISO_FIELD_SEX, "male"},
    {ISO_FIELD_RECORDING_DATE, "2024-01-15"},
    {ISO_FIELD_RECORDING_TIME, "09:00:00"},
};

IsoSynthOptions iso_synth_default_options(void)
{
    return (IsoSynthOptions){
        .seconds = 10,
        .seed = 1,
        .rate_hz = 500,
        .leads = ISO_LEAD_COUNT,
        .p_ms = 100,
        .pr_ms = 156,
        .qrs_ms = 90,
        .axis_deg = 50,
        .noise_uv = 4,
        .wander_uv = 15,
        .mains_hz = 50,
    };
}

static gboolean check_ranges(const IsoSynthOptions *options, GError **error)
{
    const struct {
        const char *name;
        double value;
        double lowest;
        double highest;
        gboolean may_be_zero;
    } ranges[] = {
        {N_("Duration (s)"), options->seconds, 1, ISO_SYNTH_MAX_SECONDS},
        {N_("Sampling rate (Hz)"), options->rate_hz, 50, 100000},
        {N_("Heart rate (bpm)"), options->heart_rate_bpm, 20, 250, TRUE},
        {N_("P duration (ms)"), options->p_ms, 40, 200},
        {N_("PR interval (ms)"), options->pr_ms, options->p_ms, 500},
        {N_("QRS duration (ms)"), options->qrs_ms, 40, 200},
        {N_("QT interval (ms)"), options->qt_ms, options->qrs_ms + SHORTEST_REPOLARISATION_MS, 800,
         TRUE},
        {N_("QRS axis (°)"), options->axis_deg, -180, 180},
        {N_("Noise (µV)"), options->noise_uv, 0, 2000},
        {N_("Baseline wander (µV)"), options->wander_uv, 0, 10000},
        {N_("Mains hum (µV)"), options->mains_uv, 0, 10000},
        {N_("Mains frequency (Hz)"), options->mains_hz, 10, 400},
        {N_("Share of V beats"), options->ventricular_share, 0, 0.3},
        {N_("Share of S beats"), options->supraventricular_share, 0,
         fmin(0.3, 0.5 - options->ventricular_share)},
        {N_("Start of AF (s)"), options->af_start_s, 0, options->seconds},
        {N_("Duration of AF (s)"), options->af_seconds, 0, ISO_SYNTH_MAX_SECONDS},
        {N_("Start of the pause (s)"), options->pause_start_s, 0, options->seconds},
        {N_("Duration of the pause (s)"), options->pause_seconds, 1, 60, TRUE},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(ranges); i++) {
        double value = ranges[i].value;
        if ((value >= ranges[i].lowest && value <= ranges[i].highest) ||
            (value == 0 && ranges[i].may_be_zero))
            continue;
        return iso_fail(error, ISO_ERROR_INVALID, _("%s: the value must be from %.10g to %.10g."),
                        _(ranges[i].name), ranges[i].lowest, ranges[i].highest);
    }
    return TRUE;
}

static gboolean check_options(const IsoSynthOptions *options, GError **error)
{
    if (options->leads != ISO_LEAD_COUNT &&
        (options->leads < 0 || options->leads > (int)G_N_ELEMENTS(MONITOR_LEADS)))
        return iso_fail(error, ISO_ERROR_INVALID, _("The number of leads must be 0 to 3, or 12."));
    if (options->leads == 0 && !options->pulse && !options->impedance && !options->carrier)
        return iso_fail(error, ISO_ERROR_INVALID, _("The record would have no channel."));
    return check_ranges(options, error);
}

static GArray *list_inner_beats(const IsoSynthModel *model)
{
    guint from = iso_synth_model_find_beat(model, 0);
    guint to = iso_synth_model_find_beat(model, model->options.seconds);
    GArray *beats = g_array_sized_new(FALSE, FALSE, sizeof(IsoSynthBeat), to - from);
    return g_array_append_vals(beats, &g_array_index(model->beats, IsoSynthBeat, from), to - from);
}

static IsoAnnotationSet *annotate(const IsoSynthModel *model)
{
    IsoAnnotationSet *set = iso_annotation_set_new(ISO_SYNTH_ANNOTATOR);
    g_autoptr(GArray) beats = list_inner_beats(model);
    for (guint i = 0; i < beats->len; i++) {
        const IsoSynthBeat *beat = &g_array_index(beats, IsoSynthBeat, i);
        if (i == 0 || beat->in_af != beat[-1].in_af) {
            iso_annotation_set_add(set, (IsoAnnotation){.time_us = beat->time_us,
                                                        .code = ISO_CODE_RHYTHM,
                                                        .text = beat->in_af ? "(AFIB" : "(N"});
        }
        iso_annotation_set_add(set, (IsoAnnotation){.time_us = beat->time_us,
                                                    .code = iso_code_from_beat_class(beat->label)});
    }
    return set;
}

static void add_channels(IsoRecord *record, IsoSynthModel *model)
{
    const IsoSynthOptions *options = &model->options;
    gboolean twelve = options->leads == ISO_LEAD_COUNT;
    const IsoLead *leads = twelve ? TWELVE_LEADS : MONITOR_LEADS;
    int count = twelve ? (int)G_N_ELEMENTS(TWELVE_LEADS) : options->leads;
    for (int i = 0; i < count; i++)
        iso_record_add_channel(record, iso_synth_lead_channel_new(model, leads[i]));
    if (options->pulse)
        iso_record_add_channel(record, iso_synth_sensor_channel_new(model, ISO_SYNTH_PPG));
    if (options->impedance)
        iso_record_add_channel(record, iso_synth_sensor_channel_new(model, ISO_SYNTH_IMPEDANCE));
    if (options->carrier) {
        iso_record_add_channel(record, iso_synth_sensor_channel_new(model, ISO_SYNTH_CARRIER));
        iso_record_add_channel(record, iso_synth_sensor_channel_new(model, ISO_SYNTH_REFERENCE));
    }
}

IsoRecord *iso_synth_record(const IsoSynthOptions *options, GError **error)
{
    if (!check_options(options, error))
        return NULL;
    g_autoptr(IsoSynthModel) model = iso_synth_model_new(options);
    g_autoptr(IsoRecord) record = iso_record_new("Synthetic");
    add_channels(record, model);
    if (options->annotate)
        iso_record_add_annotation_set(record, annotate(model));
    for (gsize i = 0; i < G_N_ELEMENTS(PATIENT); i++)
        iso_record_store_field(record, PATIENT[i].field, PATIENT[i].text);
    return iso_record_finish(record, error) ? g_steal_pointer(&record) : NULL;
}

GArray *iso_synth_list_beats(const IsoSynthOptions *options, GError **error)
{
    if (!check_options(options, error))
        return NULL;
    g_autoptr(IsoSynthModel) model = iso_synth_model_new(options);
    return list_inner_beats(model);
}
