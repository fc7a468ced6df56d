#include "analysis/pulse/lock-in.h"

#include <glib/gi18n.h>
#include <kiss_fftr.h>

#include "analysis/variability/statistics.h"
#include "base/error.h"

#define OUTPUT_RATE_HZ 100.0
/* The low-pass is a Hann window over this many output samples: 40 ms, so 6 dB down at 25 Hz. */
#define WINDOW_STEPS 4
#define STEPS_PER_PIECE 200
/* Steps of the output, as a share of the reference resistor. */
#define RESOLUTION 1e-7

#define LOWEST_CARRIER_HZ 400.0
#define PROBE_S 0.25
#define PROBES 5
#define TONE_BINS 3    /* on each side of the peak: a Hann window's main lobe */
#define TONE_SHARE 0.5 /* of the power above the lowest carrier */
/* Of all power. Less is a whine on top of another signal, unless the user says otherwise. */
#define LOUD_SHARE 0.1
/* Short, as the window asks whenever it updates its commands. */
#define QUICK_PROBE_S 0.05

typedef struct {
    const IsoChannel *carrier;
    const IsoChannel *reference;
    int step;       /* input samples for each output sample */
    int window;     /* input samples in the low-pass */
    double *cosine; /* the local oscillator times the low-pass window */
    double *sine;
    gint64 length;
    gint32 *samples;
} LockIn;

static double hann(int index, int length)
{
    return 0.5 - 0.5 * cos(2 * G_PI * index / length);
}

/* Adds the power spectrum of the `length` samples from `first`. */
static gboolean add_probe(const IsoChannel *channel, gint64 first, int length, double *power,
                          GError **error)
{
    g_autofree float *values = g_new(float, length);
    if (!iso_channel_read_values(channel, first, length, values, error))
        return FALSE;
    IsoMoments level = {0};
    for (int i = 0; i < length; i++) {
        if (!isnan(values[i]))
            iso_moments_add(&level, values[i]);
    }
    for (int i = 0; i < length; i++)
        values[i] = isnan(values[i]) ? 0 : (float)((values[i] - level.mean) * hann(i, length));
    g_autofree kiss_fft_cpx *bins = g_new(kiss_fft_cpx, length / 2 + 1);
    kiss_fftr_cfg fft = kiss_fftr_alloc(length, FALSE, NULL, NULL);
    kiss_fftr(fft, values, bins);
    kiss_fftr_free(fft);
    for (int i = 0; i <= length / 2; i++)
        power[i] += (double)bins[i].r * bins[i].r + (double)bins[i].i * bins[i].i;
    return TRUE;
}

/* The strongest tone that could be a carrier. */
typedef struct {
    double frequency_hz;
    gboolean steady;
    gboolean loud;
} Tone;

/* An error of a few hertz weakens both channels alike, so the nearest bin is enough. */
static gboolean find_tone(const IsoChannel *reference, double probe_s, Tone *tone, GError **error)
{
    int length = 1 << g_bit_storage((gulong)(probe_s * reference->rate_hz));
    g_autofree double *power = g_new0(double, length / 2 + 1);
    for (int i = 0; i < PROBES; i++) {
        gint64 first = MAX(0, reference->length - length) / (PROBES - 1) * i;
        if (!add_probe(reference, first, length, power, error))
            return FALSE;
    }
    int lowest = (int)fmin(ceil(LOWEST_CARRIER_HZ * length / reference->rate_hz), length);
    int peak = lowest;
    double below = 0;
    double above = 0;
    for (int i = 0; i <= length / 2; i++) {
        *(i < lowest ? &below : &above) += power[i];
        if (i >= lowest && power[i] > power[peak])
            peak = i;
    }
    double in_peak = 0;
    for (int i = MAX(lowest, peak - TONE_BINS); i <= MIN(length / 2, peak + TONE_BINS); i++)
        in_peak += power[i];
    *tone = (Tone){peak * reference->rate_hz / length, in_peak > TONE_SHARE * above,
                   in_peak > LOUD_SHARE * (below + above)};
    return TRUE;
}

gboolean iso_lock_in_hears_carrier(const IsoChannel *reference)
{
    Tone tone;
    return find_tone(reference, QUICK_PROBE_S, &tone, NULL) && tone.steady && tone.loud;
}

static double amplitude(const LockIn *lock_in, const float *values)
{
    double in_phase = 0;
    double quadrature = 0;
    for (int i = 0; i < lock_in->window; i++) {
        in_phase += values[i] * lock_in->cosine[i];
        quadrature += values[i] * lock_in->sine[i];
    }
    return hypot(in_phase, quadrature);
}

static gboolean demodulate_piece(gint64 piece, gpointer data, GError **error)
{
    const LockIn *lock_in = data;
    gint64 first_step = piece * STEPS_PER_PIECE;
    gint64 steps = MIN(STEPS_PER_PIECE, lock_in->length - first_step);
    gint64 first = first_step * lock_in->step - lock_in->window / 2;
    gint64 count = steps * lock_in->step + lock_in->window;
    g_autofree float *carrier = g_new(float, count);
    g_autofree float *reference = g_new(float, count);
    if (!iso_channel_read_values(lock_in->carrier, first, count, carrier, error) ||
        !iso_channel_read_values(lock_in->reference, first, count, reference, error))
        return FALSE;

    for (gint64 i = 0; i < steps; i++) {
        double sample = amplitude(lock_in, carrier + i * lock_in->step) /
                        amplitude(lock_in, reference + i * lock_in->step) / RESOLUTION;
        lock_in->samples[first_step + i] =
            sample < G_MAXINT32 ? (gint32)lrint(sample) : ISO_SAMPLE_INVALID;
    }
    return TRUE;
}

IsoChannel *iso_lock_in_demodulate(const IsoChannel *carrier, const IsoChannel *reference,
                                   double reference_ohm, const IsoJob *job, GError **error)
{
    if (carrier->rate_hz != reference->rate_hz || g_strcmp0(carrier->unit, reference->unit) != 0) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE,
                 _("The carrier and its reference differ in sampling rate or unit."));
        return NULL;
    }
    Tone tone;
    if (!find_tone(reference, PROBE_S, &tone, error))
        return NULL;
    if (!tone.steady) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE, _("Channel “%s” holds no steady carrier."),
                 reference->name);
        return NULL;
    }

    int step = (int)lround(carrier->rate_hz / OUTPUT_RATE_HZ);
    int window = WINDOW_STEPS * step;
    gint64 length = MIN(carrier->length, reference->length) / step;
    g_autofree double *cosine = g_new(double, window);
    g_autofree double *sine = g_new(double, window);
    g_autofree gint32 *samples = g_new(gint32, length);
    for (int i = 0; i < window; i++) {
        double phase = 2 * G_PI * tone.frequency_hz * i / carrier->rate_hz;
        cosine[i] = hann(i, window) * cos(phase);
        sine[i] = hann(i, window) * sin(phase);
    }
    LockIn lock_in = {carrier, reference, step, window, cosine, sine, length, samples};
    gint64 pieces = (length + STEPS_PER_PIECE - 1) / STEPS_PER_PIECE;
    if (!iso_parallel_for(pieces, demodulate_piece, &lock_in, job, error))
        return NULL;

    IsoChannel *impedance = iso_channel_new("Impedance", carrier->rate_hz / step);
    iso_channel_set_scale(impedance, RESOLUTION * reference_ohm, 0, "Ohm");
    iso_channel_take_samples(impedance, g_steal_pointer(&samples), length);
    return impedance;
}
