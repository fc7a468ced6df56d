#include "analysis/synth/heart.h"

#define MV_PER_STEP 0.001
#define RADIANS_PER_DEGREE (G_PI / 180)
#define T_AXIS_LAG_DEG 10.0
#define BREATHING_GAIN_SWING 0.02
/* A ventricular beat's QT is longer by this share of what its QRS is wider. */
#define VENTRICULAR_QT_SHARE 0.6
/* The waves of a beat lie within this time before and after it. */
#define REACH_S 1.0

#define FIBRILLATION_HZ 6.3
#define FIBRILLATION_DRIFT_HZ 0.7

typedef struct {
    double left;
    double down;
    double forward;
} Vector;

/* A part of a wave. Times are shares of the wave's duration. */
typedef struct {
    double start;
    double peak;
    double end;
    Vector dipole_mv;
} Part;

#define MAX_PARTS 4

typedef struct {
    double abruptness;
    int count;
    Part parts[MAX_PARTS];
} Wave;

/* The right atrium, then the left. */
static const Wave SINUS_P = {
    0.45, 2, {{0, 0.38, 0.76, {0.035, 0.075, 0.060}}, {0.24, 0.64, 1, {0.055, 0.055, -0.022}}}};
/* From low in the atrium, so upward. */
static const Wave ECTOPIC_P = {0.45, 1, {{0, 0.5, 1, {0.03, -0.11, 0.03}}}};
/* The septum, the apex, the left free wall and the base. */
static const Wave NORMAL_QRS = {0.2,
                                4,
                                {{0, 0.15, 0.32, {-0.085, -0.045, 0.17}},
                                 {0.16, 0.38, 0.56, {0.36, 0.40, 0.42}},
                                 {0.28, 0.48, 0.72, {0.62, 0.62, -0.30}},
                                 {0.46, 0.68, 1, {-0.15, -0.13, -0.70}}}};
/* The slow ST segment, and the T wave that rises more slowly than it falls. */
static const Wave NORMAL_T = {
    0.12, 2, {{0, 0.55, 0.9, {0.03, 0.02, 0.06}}, {0.28, 0.72, 1, {0.25, 0.19, 0.21}}}};
/* From the right outflow tract: wide, downward, and followed by an opposite T wave. */
static const Wave VENTRICULAR_QRS = {
    0.15, 2, {{0, 0.43, 0.8, {0.45, 1.45, -0.85}}, {0.4, 0.68, 1, {0.35, 0.45, -0.35}}}};
static const Wave VENTRICULAR_T = {0.35, 1, {{0, 0.6, 1, {-0.20, -0.48, 0.38}}}};
static const Vector FIBRILLATION_MV = {0.005, 0.035, 0.05};

/* From the left toward the front; electrodes close to the heart see it larger. */
static const struct {
    double angle_deg;
    double gain;
} CHEST_LEADS[] = {{114, 1.05}, {93, 1.65}, {68, 1.55}, {46, 1.55}, {22, 1.4}, {0, 1.15}};

typedef struct {
    IsoSynthModel *model;
    IsoLead lead;
    Vector view;
    Vector qrs_view; /* turned so that the normal complexes have the axis asked for */
    Vector t_view;
} LeadSource;

typedef struct {
    double rate_hz;
    gint64 first;
    gint64 count;
    double *values_mv;
} Window;

static double project(Vector dipole, Vector view)
{
    return dipole.left * view.left + dipole.down * view.down + dipole.forward * view.forward;
}

static double frontal_axis_deg(const Wave *wave)
{
    double left = 0;
    double down = 0;
    for (int i = 0; i < wave->count; i++) {
        const Part *part = &wave->parts[i];
        left += part->dipole_mv.left * (part->end - part->start);
        down += part->dipole_mv.down * (part->end - part->start);
    }
    return atan2(down, left) / RADIANS_PER_DEGREE;
}

/* Turning the heart by `turn_deg` in the frontal plane is turning the limb leads the other way. */
static Vector view_of(IsoLead lead, double turn_deg)
{
    if (lead >= ISO_LEAD_V1) {
        double angle = CHEST_LEADS[lead - ISO_LEAD_V1].angle_deg * RADIANS_PER_DEGREE;
        double gain = CHEST_LEADS[lead - ISO_LEAD_V1].gain;
        return (Vector){.left = gain * cos(angle), .forward = gain * sin(angle)};
    }
    double angle = ((lead == ISO_LEAD_II ? 60 : 0) - turn_deg) * RADIANS_PER_DEGREE;
    return (Vector){.left = cos(angle), .down = sin(angle)};
}

static void add_wave(const Window *window, const Wave *wave, Vector view, double gain,
                     double start_s, double duration_s)
{
    for (int i = 0; i < wave->count; i++) {
        const Part *part = &wave->parts[i];
        IsoSynthLobe lobe = {
            .start_s = start_s + part->start * duration_s,
            .peak_s = start_s + part->peak * duration_s,
            .end_s = start_s + part->end * duration_s,
            .height = gain * project(part->dipole_mv, view),
            .abruptness = wave->abruptness,
        };
        iso_synth_lobe_add(&lobe, window->rate_hz, window->first, window->count, window->values_mv);
    }
}

static void add_beat(const Window *window, const LeadSource *source, const IsoSynthBeat *beat)
{
    const IsoSynthOptions *options = &source->model->options;
    gboolean ventricular = beat->label == ISO_BEAT_VENTRICULAR;
    double time_s = iso_time_to_s(beat->time_us);
    double gain = 1 + BREATHING_GAIN_SWING * sin(2 * G_PI * ISO_SYNTH_BREATHING_HZ * time_s);
    double qrs_s = (ventricular ? ISO_SYNTH_VENTRICULAR_QRS_MS : options->qrs_ms) / 1000;
    double onset_s = time_s - ISO_SYNTH_PEAK_SHARE * qrs_s;
    double qt_s = beat->qt_ms / 1000.0 + VENTRICULAR_QT_SHARE * (qrs_s - options->qrs_ms / 1000);

    if (ventricular) {
        add_wave(window, &VENTRICULAR_QRS, source->view, gain, onset_s, qrs_s);
        add_wave(window, &VENTRICULAR_T, source->view, gain, onset_s + qrs_s, qt_s - qrs_s);
        return;
    }
    if (!beat->in_af) {
        add_wave(window, beat->label == ISO_BEAT_NORMAL ? &SINUS_P : &ECTOPIC_P, source->view, 1,
                 onset_s - options->pr_ms / 1000, options->p_ms / 1000);
    }
    add_wave(window, &NORMAL_QRS, source->qrs_view, gain, onset_s, qrs_s);
    add_wave(window, &NORMAL_T, source->t_view, gain, onset_s + qrs_s, qt_s - qrs_s);
}

/* What does not belong to a beat: fibrillation waves, baseline wander, hum and noise. */
static double background_mv(const LeadSource *source, gint64 sample)
{
    const IsoSynthOptions *options = &source->model->options;
    double time_s = (double)sample / options->rate_hz;
    double turns = 2 * G_PI * time_s;
    double value_uv =
        options->noise_uv * iso_synth_model_noise(source->model, source->lead, sample) +
        options->wander_uv * sin(ISO_SYNTH_BREATHING_HZ * turns + source->lead);
    if (options->mains_uv > 0)
        value_uv += options->mains_uv * sin(options->mains_hz * turns);

    double value_mv = value_uv / 1000;
    if (iso_synth_is_in_af(options, time_s)) {
        /* Drifts of unrelated periods keep the waves from ever repeating. */
        double drift = FIBRILLATION_DRIFT_HZ * turns;
        double phase = FIBRILLATION_HZ * turns + 1.5 * sin(drift) + sin(G_E * drift);
        value_mv += project(FIBRILLATION_MV, source->view) * (1 + 0.4 * sin(G_SQRT2 * drift)) *
                    (sin(phase) + 0.3 * sin(2 * phase));
    }
    return value_mv;
}

static gboolean read_lead(gpointer data, gint64 first, gint64 count, gint32 *out, GError **error)
{
    const LeadSource *source = data;
    const IsoSynthModel *model = source->model;
    g_autofree double *values_mv = g_new0(double, count);
    Window window = {model->options.rate_hz, first, count, values_mv};

    guint from = iso_synth_model_find_beat(model, (double)first / window.rate_hz - REACH_S);
    guint to = iso_synth_model_find_beat(model, (double)(first + count) / window.rate_hz + REACH_S);
    for (guint i = from; i < to; i++)
        add_beat(&window, source, &g_array_index(model->beats, IsoSynthBeat, i));
    for (gint64 i = 0; i < count; i++)
        out[i] = (gint32)lrint((values_mv[i] + background_mv(source, first + i)) / MV_PER_STEP);
    return TRUE;
}

static void free_source(gpointer data)
{
    LeadSource *source = data;
    iso_synth_model_unref(source->model);
    g_free(source);
}

IsoChannel *iso_synth_lead_channel_new(IsoSynthModel *model, IsoLead lead)
{
    const IsoSynthOptions *options = &model->options;
    LeadSource *source = g_new(LeadSource, 1);
    *source = (LeadSource){
        .model = iso_synth_model_ref(model),
        .lead = lead,
        .view = view_of(lead, 0),
        .qrs_view = view_of(lead, options->axis_deg - frontal_axis_deg(&NORMAL_QRS)),
        .t_view = view_of(lead, options->axis_deg - T_AXIS_LAG_DEG - frontal_axis_deg(&NORMAL_T)),
    };
    IsoChannel *channel = iso_channel_new(iso_lead_name(lead), options->rate_hz);
    iso_channel_set_scale(channel, 1, 0, "uV");
    iso_channel_set_source(channel, llround(options->seconds * options->rate_hz), read_lead, source,
                           free_source);
    return channel;
}
