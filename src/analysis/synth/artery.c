#include "analysis/synth/artery.h"

#include <complex.h>

/* A pulse of this pressure has a height of 1. */
#define UNIT_PULSE_MMHG 40.0
#define RISE_S 0.14
#define FALL_S 0.40
#define REFLECTION_DELAY_S 0.27 /* from the foot to the start of the dicrotic wave */
#define REFLECTION_S 0.26
#define REFLECTION_HEIGHT 0.22
#define REACH_S 1.5

/* The tissue: extracellular fluid beside the cells' fluid and their membranes. */
#define EXTRACELLULAR_OHM 60.0
#define INTRACELLULAR_OHM 90.0
#define MEMBRANE_FARAD 60e-9
#define PULSE_SHARE_OF_IMPEDANCE 0.001
/* Each of the two electrodes that feed the current, and the source behind them. */
#define CONTACT_OHM 2000.0
#define CONTACT_FARAD 20e-9
#define CONTACT_BREATHING_SWING 0.05
#define SOURCE_OHM 3000.0
#define SOURCE_MV 3300.0
#define CARRIER_HZ 20000.0
#define CARRIER_RATE_HZ 96000.0

#define PPG_BREATHING_HEIGHT 0.1
/* RMS noise, as a share of the unit pulse, for each microvolt of the ECG's noise. */
#define NOISE_SHARE_PER_UV 0.002
#define CARRIER_NOISE_MV_PER_UV 0.002

static const struct {
    const char *name;
    const char *unit;
    double step;
    double centre; /* the value of sample 0, which keeps samples within 16 bits */
} SENSORS[] = {
    [ISO_SYNTH_PPG] = {"PPG", "NU", 0.0002, 0},
    [ISO_SYNTH_IMPEDANCE] = {"Impedance", "Ohm", 0.0002, 50},
    [ISO_SYNTH_CARRIER] = {"Carrier", "mV", 0.004, 0},
    [ISO_SYNTH_REFERENCE] = {"Reference", "mV", 0.004, 0},
};

typedef struct {
    IsoSynthModel *model;
    IsoSynthSensor sensor;
    double rate_hz;
} SensorSource;

static void add_pulses(const SensorSource *source, gint64 first, gint64 count, double *heights)
{
    const IsoSynthModel *model = source->model;
    guint from = iso_synth_model_find_beat(model, (double)first / source->rate_hz - REACH_S);
    guint to = iso_synth_model_find_beat(model, (double)(first + count) / source->rate_hz);
    for (guint i = from; i < to; i++) {
        const IsoSynthBeat *beat = &g_array_index(model->beats, IsoSynthBeat, i);
        double foot_s = iso_time_to_s(beat->time_us) + beat->transit_ms / 1000.0 - RISE_S / 2;
        double height = (beat->systolic_mmhg - beat->diastolic_mmhg) / UNIT_PULSE_MMHG;
        double reflection_s = foot_s + REFLECTION_DELAY_S;
        IsoSynthLobe lobes[] = {
            {foot_s, foot_s + RISE_S, foot_s + RISE_S + FALL_S, height},
            {reflection_s, reflection_s + REFLECTION_S * 0.6, reflection_s + REFLECTION_S * 1.3,
             height * REFLECTION_HEIGHT},
        };
        for (gsize k = 0; k < G_N_ELEMENTS(lobes); k++)
            iso_synth_lobe_add(&lobes[k], source->rate_hz, first, count, heights);
    }
}

static double complex capacitor_ohm(double farad)
{
    return 1 / (I * 2 * G_PI * CARRIER_HZ * farad);
}

static double complex in_parallel(double complex a_ohm, double complex b_ohm)
{
    return a_ohm * b_ohm / (a_ohm + b_ohm);
}

/* With the pulse, both resistances fall and the capacitance rises. */
static double complex tissue_ohm(double time_s, double pulse)
{
    double level = iso_synth_tissue_level(time_s) - PULSE_SHARE_OF_IMPEDANCE * pulse;
    return in_parallel(EXTRACELLULAR_OHM * level,
                       INTRACELLULAR_OHM * level + capacitor_ohm(MEMBRANE_FARAD / level));
}

/* The contacts change with breathing, and the current with them; the reference cancels that. */
static double carrier_mv(IsoSynthSensor sensor, double time_s, double pulse, double breath)
{
    double complex tissue = tissue_ohm(time_s, pulse);
    double complex contact = in_parallel(
        CONTACT_OHM, capacitor_ohm(CONTACT_FARAD * (1 + CONTACT_BREATHING_SWING * breath)));
    double complex current_ma = SOURCE_MV * cexp(I * 2 * G_PI * CARRIER_HZ * time_s) /
                                (SOURCE_OHM + 2 * contact + tissue + ISO_SYNTH_REFERENCE_OHM);
    return creal(current_ma * (sensor == ISO_SYNTH_CARRIER ? tissue : ISO_SYNTH_REFERENCE_OHM));
}

static double sense(const SensorSource *source, gint64 sample, double pulse)
{
    double time_s = (double)sample / source->rate_hz;
    double breath = sin(2 * G_PI * ISO_SYNTH_BREATHING_HZ * time_s);
    double noise_uv = source->model->options.noise_uv *
                      iso_synth_model_noise(source->model, ISO_LEAD_COUNT + source->sensor, sample);
    if (source->sensor == ISO_SYNTH_PPG)
        return pulse + PPG_BREATHING_HEIGHT * breath + NOISE_SHARE_PER_UV * noise_uv;
    if (source->sensor == ISO_SYNTH_IMPEDANCE)
        return cabs(tissue_ohm(time_s, pulse + NOISE_SHARE_PER_UV * noise_uv));
    return carrier_mv(source->sensor, time_s, pulse, breath) + CARRIER_NOISE_MV_PER_UV * noise_uv;
}

static gboolean read_sensor(gpointer data, gint64 first, gint64 count, gint32 *out, GError **error)
{
    const SensorSource *source = data;
    g_autofree double *pulses = g_new0(double, count);
    add_pulses(source, first, count, pulses);
    for (gint64 i = 0; i < count; i++) {
        double value = sense(source, first + i, pulses[i]) - SENSORS[source->sensor].centre;
        out[i] = (gint32)lrint(value / SENSORS[source->sensor].step);
    }
    return TRUE;
}

static void free_source(gpointer data)
{
    SensorSource *source = data;
    iso_synth_model_unref(source->model);
    g_free(source);
}

IsoChannel *iso_synth_sensor_channel_new(IsoSynthModel *model, IsoSynthSensor sensor)
{
    gboolean modulated = sensor == ISO_SYNTH_CARRIER || sensor == ISO_SYNTH_REFERENCE;
    SensorSource *source = g_new(SensorSource, 1);
    *source = (SensorSource){
        .model = iso_synth_model_ref(model),
        .sensor = sensor,
        .rate_hz = modulated ? CARRIER_RATE_HZ : model->options.rate_hz,
    };
    IsoChannel *channel = iso_channel_new(SENSORS[sensor].name, source->rate_hz);
    if (modulated)
        channel->kind = ISO_SIGNAL_OTHER;
    iso_channel_set_scale(channel, SENSORS[sensor].step,
                          -round(SENSORS[sensor].centre / SENSORS[sensor].step),
                          SENSORS[sensor].unit);
    iso_channel_set_source(channel, llround(model->options.seconds * source->rate_hz), read_sensor,
                           source, free_source);
    return channel;
}
