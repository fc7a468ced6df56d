#include "analysis/pulse/wave.h"

#include "analysis/filters/filter.h"
#include "analysis/variability/statistics.h"

/* Faster channels are averaged down to between this and twice as much. */
#define WORK_RATE_HZ 100.0
#define ORDER 6
#define BAND_LOW_HZ 0.5
#define BAND_HIGH_HZ 5.0
#define IMPEDANCE_HIGH_HZ 3.0
#define DRIFT_HZ 0.05
#define DRIFT_ORDER 2
#define DRIFT_FIT_S 12.0
/* Samples read at a time, so that a fast channel needs no more memory than a slow one. */
#define READ_BLOCK 65536

static gboolean read_means(const IsoChannel *channel, gint64 first, int factor, int length,
                           float *means, GError **error)
{
    int block = MAX(1, READ_BLOCK / factor);
    g_autofree float *values = g_new(float, (gsize)block *factor);
    for (int done = 0; done < length; done += block) {
        int count = MIN(block, length - done);
        if (!iso_channel_read_values(channel, first + (gint64)done * factor, (gint64)count * factor,
                                     values, error))
            return FALSE;
        for (int i = 0; i < count; i++) {
            double sum = 0;
            for (int k = 0; k < factor; k++)
                sum += values[i * factor + k];
            means[done + i] = (float)(sum / factor);
        }
    }
    return TRUE;
}

static double fit_slope(const float *values, int count)
{
    IsoLineFit fit = {0};
    for (int i = 0; i < count; i++)
        iso_line_fit_add(&fit, i, values[i]);
    return iso_line_fit_slope(&fit);
}

/* The filter mirrors a stretch at its ends, which turns a drift into a corner that rings. Taking
 * out a parabola levels both ends, and changes nothing else that a high-pass lets through. */
static void level_ends(float *values, int length, int reach)
{
    for (int first = 0, end; first < length; first = end + 1) {
        for (end = first; end < length && !isnan(values[end]); end++)
            continue;
        int count = end - first;
        if (count < reach)
            continue;
        double opening = fit_slope(values + first, reach);
        double closing = fit_slope(values + end - reach, reach);
        for (int i = 0; i < count; i++)
            values[first + i] -= (float)(i * (opening + (closing - opening) * i / (2 * count)));
    }
}

static float *high_pass(const IsoPulseWave *wave, const float *values, int order, double cutoff_hz,
                        gboolean inverted)
{
    float *filtered = g_new(float, wave->length);
    for (int i = 0; i < wave->length; i++)
        filtered[i] = inverted ? -values[i] : values[i];
    level_ends(filtered, wave->length, iso_pulse_wave_samples(wave, DRIFT_FIT_S));
    IsoFilter filter = {0};
    iso_filter_add_high_pass(&filter, order, cutoff_hz, wave->rate_hz);
    iso_filter_zero_phase(&filter, filtered, wave->length);
    return filtered;
}

static void low_pass(const IsoPulseWave *wave, float *values, double cutoff_hz)
{
    IsoFilter filter = {0};
    iso_filter_add_low_pass(&filter, ORDER, cutoff_hz, wave->rate_hz);
    iso_filter_zero_phase(&filter, values, wave->length);
}

gboolean iso_pulse_wave_read(IsoPulseWave *wave, const IsoChannel *channel, IsoSignalKind kind,
                             gboolean inverted, IsoSpan span, GError **error)
{
    int factor = MAX(1, (int)(channel->rate_hz / WORK_RATE_HZ));
    gint64 first = MAX(0, iso_channel_sample_at(channel, span.start_us)) / factor * factor;
    gint64 end = MIN(channel->length, iso_channel_sample_at(channel, span.end_us));
    *wave = (IsoPulseWave){
        .rate_hz = channel->rate_hz / factor,
        .start_s = ((double)first + (factor - 1) / 2.0) / channel->rate_hz,
        .length = (int)(MAX(0, end - first) / factor),
        .resolution = (float)fabs(channel->scale),
    };
    if (wave->length == 0)
        return TRUE;
    wave->level = g_new(float, wave->length);
    if (!read_means(channel, first, factor, wave->length, wave->level, error))
        return FALSE;

    wave->band = high_pass(wave, wave->level, ORDER, BAND_LOW_HZ, inverted);
    low_pass(wave, wave->band, BAND_HIGH_HZ);
    low_pass(wave, wave->level, kind == ISO_SIGNAL_IMPEDANCE ? IMPEDANCE_HIGH_HZ : BAND_HIGH_HZ);
    wave->shape = high_pass(wave, wave->level, DRIFT_ORDER, DRIFT_HZ, inverted);
    return TRUE;
}

void iso_pulse_wave_clear(IsoPulseWave *wave)
{
    g_clear_pointer(&wave->level, g_free);
    g_clear_pointer(&wave->shape, g_free);
    g_clear_pointer(&wave->band, g_free);
}

double iso_pulse_wave_skewness(const IsoPulseWave *wave)
{
    double count = 0;
    double squares = 0;
    double cubes = 0;
    for (int i = 1; i < wave->length; i++) {
        double slope = wave->band[i] - wave->band[i - 1];
        if (isnan(slope))
            continue;
        count++;
        squares += slope * slope;
        cubes += slope * slope * slope;
    }
    return squares > 0 ? cubes / count / pow(squares / count, 1.5) : NAN;
}
