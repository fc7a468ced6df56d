#include "analysis/variability/spectrum.h"

#include <kiss_fftr.h>

#include "analysis/variability/statistics.h"

#define GRID_STEP_US (250 * ISO_MILLISECOND)
#define GRID_HZ 4.0
#define FFT_LENGTH 2048
#define FULL_SEGMENT 1200 /* 5 min */
/* A longer hole between normal intervals ends a stretch; a shorter one is bridged. */
#define LONGEST_HOLE_US (10 * ISO_SECOND)
/* A segment that is bridged for more than this would mostly show the bridges. */
#define MOST_BRIDGED_SHARE 0.25

/* The shortest segments are 1, 2 and 5 min, less the beats that a span's ends cut off. */
static const IsoBandInfo BANDS[ISO_BAND_COUNT] = {
    [ISO_BAND_VLF] = {"VLF", 0.0033, 0.04, 290},
    [ISO_BAND_LF] = {"LF", 0.04, 0.15, 115},
    [ISO_BAND_HF] = {"HF", 0.15, 0.40, 55},
};

/* A stretch of intervals on the even grid. */
typedef struct {
    guint length;
    double *values_ms;
    guint8 *bridged;
} Series;

const IsoBandInfo *iso_band_info(IsoBand band)
{
    return &BANDS[band];
}

/* The stretch that starts at item `first`. */
static IsoIntervalSlice find_stretch(IsoIntervalSlice nn, guint first)
{
    guint end = first + 1;
    while (end < nn.count &&
           nn.items[end].end_us - nn.items[end].length_us - nn.items[end - 1].end_us <=
               LONGEST_HOLE_US)
        end++;
    return (IsoIntervalSlice){nn.items + first, end - first};
}

static guint count_grid_points(IsoIntervalSlice stretch)
{
    return (stretch.items[stretch.count - 1].end_us - stretch.items[0].end_us) / GRID_STEP_US + 1;
}

static double step_s(IsoIntervalSlice stretch, guint to)
{
    return iso_time_to_s(stretch.items[to].end_us - stretch.items[to - 1].end_us);
}

static double slope(IsoIntervalSlice stretch, guint to)
{
    return (iso_interval_ms(&stretch.items[to]) - iso_interval_ms(&stretch.items[to - 1])) /
           step_s(stretch, to);
}

/* Second derivatives of a natural cubic spline through each run of adjoining intervals. They are
 * zero at the ends of a run, so holes are bridged by straight lines, which cannot overshoot. */
static double *solve_spline(IsoIntervalSlice stretch)
{
    double *curvatures = g_new0(double, stretch.count);
    g_autofree double *couplings = g_new0(double, stretch.count);
    for (guint i = 1; i + 1 < stretch.count; i++) {
        if (!iso_intervals_adjoin(stretch, i) || !iso_intervals_adjoin(stretch, i + 1))
            continue;
        double before_s = step_s(stretch, i);
        double after_s = step_s(stretch, i + 1);
        double pivot = 2 * (before_s + after_s) - before_s * couplings[i - 1];
        double bend = 6 * (slope(stretch, i + 1) - slope(stretch, i));
        couplings[i] = after_s / pivot;
        curvatures[i] = (bend - before_s * curvatures[i - 1]) / pivot;
    }
    for (guint i = stretch.count - 1; i-- > 0;)
        curvatures[i] -= couplings[i] * curvatures[i + 1];
    return curvatures;
}

static Series resample(IsoIntervalSlice stretch)
{
    g_autofree double *curvatures = solve_spline(stretch);
    Series series = {.length = count_grid_points(stretch)};
    series.values_ms = g_new(double, series.length);
    series.bridged = g_new(guint8, series.length);
    guint to = 1;
    for (guint i = 0; i < series.length; i++) {
        IsoTime time_us = stretch.items[0].end_us + i * GRID_STEP_US;
        while (stretch.items[to].end_us < time_us)
            to++;
        double width_s = step_s(stretch, to);
        double left = iso_time_to_s(stretch.items[to].end_us - time_us) / width_s;
        double right = 1 - left;
        double bow = left * (left * left - 1) * curvatures[to - 1] +
                     right * (right * right - 1) * curvatures[to];
        series.values_ms[i] = left * iso_interval_ms(&stretch.items[to - 1]) +
                              right * iso_interval_ms(&stretch.items[to]) +
                              bow * width_s * width_s / 6;
        series.bridged[i] = time_us < stretch.items[to].end_us - stretch.items[to].length_us;
    }
    return series;
}

static void add_segment(IsoSpectrum *spectrum, kiss_fftr_cfg fft, const Series *series, guint first,
                        guint length)
{
    guint bridged = 0;
    for (guint i = first; i < first + length; i++)
        bridged += series->bridged[i];
    if (bridged > MOST_BRIDGED_SHARE * length)
        return;

    g_autofree double *values_ms = g_memdup2(series->values_ms + first, length * sizeof(double));
    iso_statistics_detrend(values_ms, length);
    float windowed[FFT_LENGTH] = {0};
    double window_power = 0;
    for (guint i = 0; i < length; i++) {
        double hann = 0.5 - 0.5 * cos(2 * G_PI * i / length);
        windowed[i] = (float)(values_ms[i] * hann);
        window_power += hann * hann;
    }
    kiss_fft_cpx bins[FFT_LENGTH / 2 + 1];
    kiss_fftr(fft, windowed, bins);
    for (int i = 0; i < ISO_SPECTRUM_BINS; i++) {
        double power = (double)bins[i].r * bins[i].r + (double)bins[i].i * bins[i].i;
        spectrum->density_ms2_per_hz[i] += (i > 0 ? 2 : 1) * power / (GRID_HZ * window_power);
    }
    spectrum->segments++;
}

/* Segments overlap by half or a little more, so that they cover the stretch to its end. */
static void add_stretch(IsoSpectrum *spectrum, kiss_fftr_cfg fft, IsoIntervalSlice stretch,
                        guint length)
{
    Series series = resample(stretch);
    guint64 spare = series.length - length;
    guint64 steps = (2 * spare + length - 1) / length;
    for (guint64 i = 0; i <= steps; i++)
        add_segment(spectrum, fft, &series, steps > 0 ? i * spare / steps : 0, length);
    g_free(series.values_ms);
    g_free(series.bridged);
}

void iso_spectrum_estimate(IsoSpectrum *spectrum, IsoIntervalSlice nn)
{
    *spectrum = (IsoSpectrum){0};
    IsoIntervalSlice stretch;
    guint length = 0;
    for (guint first = 0; first < nn.count; first += stretch.count) {
        stretch = find_stretch(nn, first);
        length = MAX(length, MIN(FULL_SEGMENT, count_grid_points(stretch)));
    }
    if (length / GRID_HZ < BANDS[ISO_BAND_HF].shortest_segment_s)
        return;

    kiss_fftr_cfg fft = kiss_fftr_alloc(FFT_LENGTH, FALSE, NULL, NULL);
    for (guint first = 0; first < nn.count; first += stretch.count) {
        stretch = find_stretch(nn, first);
        if (count_grid_points(stretch) >= length)
            add_stretch(spectrum, fft, stretch, length);
    }
    kiss_fftr_free(fft);
    if (spectrum->segments == 0)
        return;
    spectrum->segment_s = length / GRID_HZ;
    for (int i = 0; i < ISO_SPECTRUM_BINS; i++)
        spectrum->density_ms2_per_hz[i] /= spectrum->segments;
}

double iso_spectrum_power_ms2(const IsoSpectrum *spectrum, IsoBand band)
{
    if (spectrum->segment_s < BANDS[band].shortest_segment_s)
        return NAN;
    double power_ms2 = 0;
    for (int i = 0; i < ISO_SPECTRUM_BINS; i++) {
        double frequency_hz = i * ISO_SPECTRUM_STEP_HZ;
        if (frequency_hz >= BANDS[band].from_hz && frequency_hz < BANDS[band].to_hz)
            power_ms2 += spectrum->density_ms2_per_hz[i] * ISO_SPECTRUM_STEP_HZ;
    }
    return power_ms2;
}
