#include "analysis/pulse/upstrokes.h"

/* The best scale is half the period. It is chosen anew for each block, from the window around. */
#define BLOCK_S 4.0
#define WINDOW_S 8.0
#define LARGEST_SCALE_S 1.2 /* 25 bpm */
#define SCALE_STEP_S 0.03
/* A dicrotic wave stands out up to about half the best scale, a beat well beyond it. */
#define DOMINANT_SHARE 0.65
#define LONGEST_RISE_S 0.3

/* The distance at which most samples exceed both their neighbours (Bishop and Ercole 2018). */
static int find_best_scale(const IsoPulseWave *wave, int centre)
{
    int width = MIN(wave->length, iso_pulse_wave_samples(wave, WINDOW_S));
    int from = CLAMP(centre - width / 2, 0, wave->length - width);
    int step = MAX(1, iso_pulse_wave_samples(wave, SCALE_STEP_S));
    int largest = iso_pulse_wave_samples(wave, LARGEST_SCALE_S);
    const float *band = wave->band;
    int best = step;
    int most = 0;
    for (int scale = step; scale <= largest; scale += step) {
        int count = 0;
        for (int i = from + scale; i < from + width - scale; i += step)
            count += band[i] > band[i - scale] && band[i] > band[i + scale];
        if (count > most) {
            most = count;
            best = scale;
        }
    }
    return best;
}

/* What lies outside the wave or is invalid does not count against a peak. */
static gboolean stands_out(const IsoPulseWave *wave, int peak, int reach)
{
    for (int i = MAX(0, peak - reach); i <= MIN(wave->length - 1, peak + reach); i++) {
        if (wave->band[i] > wave->band[peak])
            return FALSE;
    }
    return TRUE;
}

static double slope_at(const IsoPulseWave *wave, int index)
{
    return index >= 1 && index + 1 < wave->length ? wave->shape[index + 1] - wave->shape[index - 1]
                                                  : NAN;
}

static gboolean measure_rise(const IsoPulseWave *wave, int peak, IsoUpstroke *upstroke)
{
    int longest = iso_pulse_wave_samples(wave, LONGEST_RISE_S);
    int steepest = peak;
    for (int i = peak - 1; i >= MAX(1, peak - longest) && wave->band[i] < wave->band[i + 1]; i--) {
        if (slope_at(wave, i) > slope_at(wave, steepest))
            steepest = i;
    }
    double before = slope_at(wave, steepest - 1);
    double slope = slope_at(wave, steepest);
    double after = slope_at(wave, steepest + 1);
    if (!(slope > 0 && slope > before && slope >= after))
        return FALSE;

    int foot = steepest;
    while (foot > MAX(0, steepest - longest) && wave->shape[foot - 1] < wave->shape[foot])
        foot--;
    int top = steepest;
    while (top < MIN(wave->length - 1, steepest + longest) &&
           wave->shape[top + 1] > wave->shape[top])
        top++;
    /* The vertex of a parabola through the three slopes gives the time between samples. */
    double position = steepest + (before - after) / (2 * (before - 2 * slope + after));
    upstroke->steepest = steepest;
    upstroke->pulse = (IsoPulse){
        .time_us = iso_time_from_s(wave->start_s + position / wave->rate_hz),
        .level = wave->level[foot],
        .height = wave->shape[top] - wave->shape[foot],
    };
    return upstroke->pulse.height > wave->resolution;
}

GArray *iso_upstrokes_find(const IsoPulseWave *wave)
{
    GArray *upstrokes = g_array_new(FALSE, FALSE, sizeof(IsoUpstroke));
    int block = iso_pulse_wave_samples(wave, BLOCK_S);
    int scale = 0;
    for (int i = 0; i + 1 < wave->length; i++) {
        if (i % block == 0)
            scale = find_best_scale(wave, i + block / 2);
        IsoUpstroke upstroke;
        if (i > 0 && wave->band[i] > wave->band[i - 1] && wave->band[i] >= wave->band[i + 1] &&
            measure_rise(wave, i, &upstroke)) {
            upstroke.dominant = stands_out(wave, i, (int)(DOMINANT_SHARE * scale));
            g_array_append_val(upstrokes, upstroke);
        }
    }
    return upstrokes;
}
