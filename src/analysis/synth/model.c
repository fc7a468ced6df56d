#include "analysis/synth/model.h"

#include "analysis/synth/inags.h"

/* The INAGS walk needs some beats to get from its start to its usual range. */
#define SETTLING_BEATS 50
#define FIRST_BEAT_S 0.35
/* No wave or pulse reaches further than this from its beat. */
#define MARGIN_S 2.0

/* Premature beats come after this share of the sinus interval. */
#define VENTRICULAR_COUPLING 0.62
#define SUPRAVENTRICULAR_COUPLING 0.68
#define AF_SHORTEST_S 0.38
#define AF_STAGE_MEAN_S 0.13 /* two exponential waits follow: 94 bpm on average */
#define AF_LONGEST_S 1.6

#define QTC_MS 400.0
#define QT_MEMORY_BEATS 30.0 /* QT follows a change of rate slowly */

#define COURSE_PERIOD_S 240.0
#define RESTING_SYSTOLIC_MMHG 120.0
#define RESTING_DIASTOLIC_MMHG 80.0
#define PULSE_PRESSURE_SWING_MMHG 12.0
#define TISSUE_SWING 0.03
#define VENTRICULAR_STROKE_SHARE 0.6
#define RESTING_TRANSIT_MS 240.0
#define TRANSIT_SLOPE_MMHG 200.0 /* the fall in pressure that makes the transit e times longer */
#define INAGS_MEAN_INTERVAL_S 0.72

typedef struct {
    const IsoSynthOptions *options;
    IsoInags *sinus;
    GRand *random;
    double owed_s; /* what a ventricular beat's compensatory pause adds to the next interval */
    gboolean paused;
} Pacer;

static double course_at(double time_s)
{
    return sin(2 * G_PI * time_s / COURSE_PERIOD_S);
}

double iso_synth_tissue_level(double time_s)
{
    return 1 + TISSUE_SWING * course_at(time_s);
}

gboolean iso_synth_is_in_af(const IsoSynthOptions *options, double time_s)
{
    return time_s >= options->af_start_s && time_s < options->af_start_s + options->af_seconds;
}

static double next_sinus_interval_s(Pacer *pacer)
{
    double fixed_bpm = pacer->options->heart_rate_bpm;
    return fixed_bpm > 0 ? 60 / fixed_bpm : iso_inags_next_interval_s(pacer->sinus);
}

static double next_af_interval_s(Pacer *pacer)
{
    double first_wait = -log(1 - g_rand_double(pacer->random));
    double second_wait = -log(1 - g_rand_double(pacer->random));
    return fmin(AF_LONGEST_S, AF_SHORTEST_S + AF_STAGE_MEAN_S * (first_wait + second_wait));
}

/* Gives the interval from `last` to the next beat, and that beat's class. */
static double pace(Pacer *pacer, const IsoSynthBeat *last, char *label)
{
    const IsoSynthOptions *options = pacer->options;
    double last_s = iso_time_to_s(last->time_us);
    double sinus_s = next_sinus_interval_s(pacer);
    double owed_s = pacer->owed_s;
    pacer->owed_s = 0;
    *label = ISO_BEAT_NORMAL;

    if (options->pause_seconds > 0 && !pacer->paused && last_s >= options->pause_start_s) {
        pacer->paused = TRUE;
        return options->pause_seconds;
    }
    if (last->in_af)
        return next_af_interval_s(pacer);
    if (last->label != ISO_BEAT_NORMAL || iso_synth_is_in_af(options, last_s + sinus_s))
        return sinus_s + owed_s;

    /* Only a normal beat is followed by a premature one, so the chance exceeds the share. */
    double premature_share = options->ventricular_share + options->supraventricular_share;
    double draw = g_rand_double(pacer->random) * (1 - premature_share);
    if (draw < options->ventricular_share) {
        *label = ISO_BEAT_VENTRICULAR;
        pacer->owed_s = sinus_s * (1 - VENTRICULAR_COUPLING);
        return sinus_s * VENTRICULAR_COUPLING;
    }
    if (draw < premature_share) {
        *label = ISO_BEAT_SUPRAVENTRICULAR;
        return sinus_s * SUPRAVENTRICULAR_COUPLING;
    }
    return sinus_s;
}

/* Diastolic pressure is what the run-off leaves after the interval; pulse pressure follows a slow
 * course; the pulse travels faster the higher the systolic pressure. */
static void set_pressures(IsoSynthBeat *beat, const IsoSynthOptions *options, double interval_s)
{
    double time_s = iso_time_to_s(beat->time_us);
    double resting_s =
        options->heart_rate_bpm > 0 ? 60 / options->heart_rate_bpm : INAGS_MEAN_INTERVAL_S;
    double run_off = interval_s / resting_s / pow(iso_synth_tissue_level(time_s), 2);
    double pulse_mmhg = RESTING_SYSTOLIC_MMHG - RESTING_DIASTOLIC_MMHG +
                        PULSE_PRESSURE_SWING_MMHG * course_at(time_s);
    if (beat->label == ISO_BEAT_VENTRICULAR)
        pulse_mmhg *= VENTRICULAR_STROKE_SHARE;

    beat->diastolic_mmhg =
        RESTING_DIASTOLIC_MMHG * pow(RESTING_SYSTOLIC_MMHG / RESTING_DIASTOLIC_MMHG, 1 - run_off);
    beat->systolic_mmhg = beat->diastolic_mmhg + pulse_mmhg;
    beat->transit_ms = RESTING_TRANSIT_MS *
                       exp((RESTING_SYSTOLIC_MMHG - beat->systolic_mmhg) / TRANSIT_SLOPE_MMHG);
}

static void add_beat(GArray *beats, const IsoSynthOptions *options, double time_s, char label,
                     double interval_s, double recent_interval_s)
{
    IsoSynthBeat beat = {
        .time_us = iso_time_from_s(time_s),
        .label = label,
        .in_af = iso_synth_is_in_af(options, fmax(time_s, 0)),
        .qt_ms = options->qt_ms > 0 ? options->qt_ms : QTC_MS * cbrt(recent_interval_s),
    };
    set_pressures(&beat, options, interval_s);
    g_array_append_val(beats, beat);
}

static GArray *schedule_beats(const IsoSynthOptions *options)
{
    g_autoptr(IsoInags) sinus = iso_inags_new(options->seed);
    g_autoptr(GRand) random = g_rand_new_with_seed(~options->seed);
    Pacer pacer = {.options = options, .sinus = sinus, .random = random};
    double recent_s = 0;
    for (int i = 0; i < SETTLING_BEATS; i++)
        recent_s += next_sinus_interval_s(&pacer) / SETTLING_BEATS;

    GArray *beats = g_array_new(FALSE, FALSE, sizeof(IsoSynthBeat));
    for (int before = (int)ceil(MARGIN_S / recent_s); before >= 0; before--) {
        add_beat(beats, options, FIRST_BEAT_S - before * recent_s, ISO_BEAT_NORMAL, recent_s,
                 recent_s);
    }
    double time_s = FIRST_BEAT_S;
    while (time_s < options->seconds + MARGIN_S) {
        char label;
        double interval_s =
            pace(&pacer, &g_array_index(beats, IsoSynthBeat, beats->len - 1), &label);
        time_s += interval_s;
        recent_s += (fmin(interval_s, MARGIN_S) - recent_s) / QT_MEMORY_BEATS;
        add_beat(beats, options, time_s, label, interval_s, recent_s);
    }
    return beats;
}

IsoSynthModel *iso_synth_model_new(const IsoSynthOptions *options)
{
    IsoSynthModel *model = g_atomic_rc_box_new0(IsoSynthModel);
    model->options = *options;
    model->beats = schedule_beats(options);
    return model;
}

IsoSynthModel *iso_synth_model_ref(IsoSynthModel *model)
{
    return g_atomic_rc_box_acquire(model);
}

static void clear_model(gpointer data)
{
    IsoSynthModel *model = data;
    g_array_unref(model->beats);
}

void iso_synth_model_unref(IsoSynthModel *model)
{
    g_atomic_rc_box_release_full(model, clear_model);
}

guint iso_synth_model_find_beat(const IsoSynthModel *model, double time_s)
{
    IsoTime time_us = iso_time_from_s(time_s);
    guint low = 0;
    guint high = model->beats->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (g_array_index(model->beats, IsoSynthBeat, middle).time_us < time_us)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* SplitMix64's output function. */
static guint64 scramble(guint64 bits)
{
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

double iso_synth_model_noise(const IsoSynthModel *model, guint stream, gint64 sample)
{
    guint64 key = scramble((guint64)model->options.seed << 32 | stream);
    guint64 bits = scramble(key + (guint64)sample * 0x9e3779b97f4a7c15U);
    /* The sum of four uniform numbers has a mean of 2 and a variance of 1/3. */
    guint64 sum = (bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48);
    return ((double)sum / 0xffff - 2) * sqrt(3);
}

void iso_synth_lobe_add(const IsoSynthLobe *lobe, double rate_hz, gint64 first, gint64 length,
                        double *out)
{
    gint64 from = MAX(first, (gint64)ceil(lobe->start_s * rate_hz));
    gint64 to = MIN(first + length, (gint64)ceil(lobe->end_s * rate_hz));
    for (gint64 sample = from; sample < to; sample++) {
        double time_s = (double)sample / rate_hz;
        double foot_s = time_s < lobe->peak_s ? lobe->start_s : lobe->end_s;
        double climb = (time_s - foot_s) / (lobe->peak_s - foot_s);
        double smooth = climb * climb * (3 - 2 * climb);
        double abrupt = climb * (2 - climb);
        out[sample - first] += lobe->height * (smooth + lobe->abruptness * (abrupt - smooth));
    }
}
