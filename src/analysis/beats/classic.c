#include "analysis/beats/classic.h"

enum {
    SUM_REACH = 7, /* both detectors sum over 150 ms */
    LEARNING_TICKS = 2 * ISO_TICKS_PER_S,
    T_WAVE_TICKS = 36,
    BAND_REACH = 12,
    RR_COUNT = 8,
    FILTER_PAD = 2 * SUM_REACH,
};

/* Less than this, in squared steps, is the converter's own noise. */
#define MIN_ENERGY 0.25F

/* A peak of the summed energy. */
typedef struct {
    int tick; /* of the largest filtered value under it */
    float energy;
    float amplitude;
    float slope;
} Peak;

/* Peaks of `steepness` squared and averaged. Both signals reach FILTER_PAD past their ends. */
static GArray *find_peaks(const float *filtered, const float *steepness, int length)
{
    g_autofree float *energy = g_new0(float, length);
    for (int k = -SUM_REACH; k <= SUM_REACH; k++)
        for (int i = 0; i < length; i++)
            energy[i] += steepness[i + k] * steepness[i + k] / (2 * SUM_REACH + 1);

    GArray *peaks = g_array_new(FALSE, FALSE, sizeof(Peak));
    for (int i = 0; i < length; i++) {
        gboolean highest = energy[i] > MIN_ENERGY;
        for (int k = 1; k < ISO_REFRACTORY_TICKS && highest; k++)
            highest = (i < k || energy[i] > energy[i - k]) &&
                      (i + k >= length || energy[i] >= energy[i + k]);
        if (!highest)
            continue;
        Peak peak = {.tick = i, .energy = energy[i]};
        for (int k = MAX(0, i - SUM_REACH); k <= MIN(length - 1, i + SUM_REACH); k++) {
            peak.slope = MAX(peak.slope, fabsf(steepness[k]));
            if (fabsf(filtered[k]) > peak.amplitude) {
                peak.amplitude = fabsf(filtered[k]);
                peak.tick = k;
            }
        }
        g_array_append_val(peaks, peak);
    }
    return peaks;
}

/* The largest values among the peaks of the learning time that starts at peak `first`. */
static Peak learn(const GArray *peaks, guint first)
{
    Peak largest = g_array_index(peaks, Peak, first);
    for (guint i = first; i < peaks->len; i++) {
        const Peak *peak = &g_array_index(peaks, Peak, i);
        if (peak->tick > largest.tick + LEARNING_TICKS)
            break;
        largest.energy = MAX(largest.energy, peak->energy);
        largest.amplitude = MAX(largest.amplitude, peak->amplitude);
    }
    return largest;
}

typedef struct {
    float signal;
    float noise;
} Levels;

typedef struct {
    float intervals[RR_COUNT];
    int count;
} IntervalMean;

typedef struct {
    Levels energy;
    Levels amplitude;
    IntervalMean recent;
    IntervalMean regular;
    int irregular_run;
    Peak last;
    GArray *ticks;
} PanTompkins;

static void interval_add(IntervalMean *mean, float interval)
{
    mean->intervals[mean->count++ % RR_COUNT] = interval;
}

static float interval_mean(const IntervalMean *mean)
{
    int count = MIN(mean->count, RR_COUNT);
    float sum = 0;
    for (int i = 0; i < count; i++)
        sum += mean->intervals[i];
    return count > 0 ? sum / (float)count : ISO_TICKS_PER_S;
}

static float first_threshold(Levels levels)
{
    return levels.noise + (levels.signal - levels.noise) / 4;
}

static gboolean is_beat(const PanTompkins *self, const Peak *peak, float share)
{
    int since = self->ticks->len > 0 ? peak->tick - self->last.tick : G_MAXINT;
    if (since < ISO_REFRACTORY_TICKS ||
        (since < T_WAVE_TICKS && peak->slope < self->last.slope / 2))
        return FALSE;
    return peak->energy > share * first_threshold(self->energy) &&
           peak->amplitude > share * first_threshold(self->amplitude);
}

static void accept_beat(PanTompkins *self, const Peak *peak, float weight)
{
    self->energy.signal += weight * (peak->energy - self->energy.signal);
    self->amplitude.signal += weight * (peak->amplitude - self->amplitude.signal);
    if (self->ticks->len > 0) {
        float interval = (float)(peak->tick - self->last.tick);
        float expected = interval_mean(&self->regular);
        interval_add(&self->recent, interval);
        if (self->regular.count == 0 ||
            (interval > 0.92F * expected && interval < 1.16F * expected)) {
            interval_add(&self->regular, interval);
            self->irregular_run = 0;
        } else if (++self->irregular_run % RR_COUNT == 0) {
            self->regular = self->recent; /* the rate has changed for good */
        }
    }
    self->last = *peak;
    g_array_append_val(self->ticks, peak->tick);
}

/* Takes the highest peak before peak `end` that passes the second threshold, if a beat is due. */
static gboolean search_back(PanTompkins *self, const GArray *peaks, guint end)
{
    int now = g_array_index(peaks, Peak, end).tick;
    float overdue = 1.66F * interval_mean(&self->regular);
    if ((float)(now - self->last.tick) < overdue)
        return FALSE;
    const Peak *best = NULL;
    for (guint i = end; i-- > 0;) {
        const Peak *peak = &g_array_index(peaks, Peak, i);
        if (peak->tick <= self->last.tick || (float)(now - peak->tick) > 2 * overdue)
            break;
        if (is_beat(self, peak, 0.5F) && (!best || peak->energy > best->energy))
            best = peak;
    }
    if (best)
        accept_beat(self, best, 0.25F);
    return best != NULL;
}

/* 5 to 15 Hz without delay: the difference of two windowed low-pass kernels. */
static void band_pass(const float *values, int from, int to, float *out)
{
    float kernel[2 * BAND_REACH + 1];
    float mean = 0;
    for (int k = -BAND_REACH; k <= BAND_REACH; k++) {
        double angle = 2 * G_PI * k / ISO_TICKS_PER_S;
        double ideal = k == 0 ? 2.0 * (15 - 5) / ISO_TICKS_PER_S
                              : (sin(15 * angle) - sin(5 * angle)) / (G_PI * k);
        kernel[k + BAND_REACH] = (float)(ideal * (0.54 + 0.46 * cos(G_PI * k / BAND_REACH)));
        mean += kernel[k + BAND_REACH] / G_N_ELEMENTS(kernel);
    }
    for (int k = -BAND_REACH; k <= BAND_REACH; k++)
        for (int i = from; i < to; i++)
            out[i] += (kernel[k + BAND_REACH] - mean) * (values[i + k] - values[i]);
}

GArray *iso_pan_tompkins_find(const IsoExcerpt *excerpt, int lead)
{
    int length = excerpt->length;
    g_autofree float *band_store = g_new0(float, length + 2 * FILTER_PAD);
    g_autofree float *slope_store = g_new0(float, length + 2 * FILTER_PAD);
    float *band = band_store + FILTER_PAD;
    float *slope = slope_store + FILTER_PAD;
    band_pass(excerpt->leads[lead].values, -FILTER_PAD, length + FILTER_PAD, band);
    for (int i = -SUM_REACH; i < length + SUM_REACH; i++)
        slope[i] = (2 * (band[i + 1] - band[i - 1]) + band[i + 2] - band[i - 2]) / 4;

    g_autoptr(GArray) peaks = find_peaks(band, slope, length);
    PanTompkins self = {.ticks = g_array_new(FALSE, FALSE, sizeof(int))};
    for (guint i = 0; i < peaks->len; i++) {
        const Peak *peak = &g_array_index(peaks, Peak, i);
        if (i == 0) {
            Peak largest = learn(peaks, i);
            self.energy = (Levels){largest.energy / 2, largest.energy / 16};
            self.amplitude = (Levels){largest.amplitude / 2, largest.amplitude / 8};
        }
        while (search_back(&self, peaks, i))
            continue;
        if (is_beat(&self, peak, self.irregular_run > 0 ? 0.5F : 1)) {
            accept_beat(&self, peak, 0.125F);
        } else {
            self.energy.noise += (peak->energy - self.energy.noise) / 8;
            self.amplitude.noise += (peak->amplitude - self.amplitude.noise) / 8;
        }
    }
    return self.ticks;
}

GArray *iso_moving_average_find(const IsoExcerpt *excerpt, int lead)
{
    const float peak_share = 0.15F;
    const float forgetting = 0.1F;
    /* One artefact must not lift the threshold over every beat that follows. */
    const float max_rise = 4;

    int length = excerpt->length;
    const float *values = excerpt->leads[lead].values;
    g_autofree float *store = g_new0(float, length + 2 * FILTER_PAD);
    float *high = store + FILTER_PAD;
    /* Five ticks, with the ends at half weight, after the grid's own smoothing. */
    for (int i = -FILTER_PAD; i < length + FILTER_PAD; i++)
        high[i] = values[i] - (values[i - 1] + values[i] + values[i + 1]) / 4 -
                  (values[i - 2] + values[i + 2]) / 8;

    g_autoptr(GArray) peaks = find_peaks(high, high, length);
    GArray *ticks = g_array_new(FALSE, FALSE, sizeof(int));
    float threshold = peaks->len > 0 ? peak_share * learn(peaks, 0).energy : 0;
    int last = -ISO_REFRACTORY_TICKS;
    for (guint i = 0; i < peaks->len; i++) {
        const Peak *peak = &g_array_index(peaks, Peak, i);
        if (peak->energy <= threshold || peak->tick - last < ISO_REFRACTORY_TICKS)
            continue;
        threshold +=
            forgetting * (MIN(peak_share * peak->energy, max_rise * threshold) - threshold);
        last = peak->tick;
        g_array_append_val(ticks, last);
    }
    return ticks;
}
