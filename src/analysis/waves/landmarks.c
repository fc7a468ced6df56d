#include "analysis/waves/landmarks.h"

#include "analysis/waves/clip.h"
#include "analysis/waves/series.h"

/* The isoelectric level is the mean over this stretch, which ends just before the QRS onset. */
#define LEVEL_MS 16
#define LEVEL_CLEARANCE_MS 4

/* A QRS lies within this of its beat's time, and of its own steepest slope. */
#define QRS_REACH_MS 150

double iso_find_level(const float *values, int length, double rate_hz, double qrs_onset_ms)
{
    if (isnan(qrs_onset_ms))
        return NAN;
    int last = (int)lround((qrs_onset_ms - LEVEL_CLEARANCE_MS) * rate_hz / 1000);
    return iso_series_mean(values, length, last + 1 - iso_samples_in(LEVEL_MS, rate_hz), last);
}

/* The fourth power leaves P and T waves and noise out of it. */
static double steepness_at(const IsoMedianBeat *beat, int n)
{
    double sum = 0;
    for (guint lead = 0; lead < beat->leads->len; lead++) {
        const float *values = g_array_index(beat->leads, IsoMedianLead, lead).values_mv;
        double square = (double)(values[n] - values[n - 1]) * (values[n] - values[n - 1]);
        sum += isfinite(square) ? square * square : 0;
    }
    return sum;
}

double iso_find_qrs_centre_ms(const IsoMedianBeat *beat)
{
    int reach = iso_samples_in(QRS_REACH_MS, beat->rate_hz);
    int steepest = beat->length / 2;
    double greatest = 0;
    for (int n = 1; n < beat->length; n++) {
        gboolean near = beat->fiducial < 0 || ABS(n - beat->fiducial) <= reach;
        if (near && steepness_at(beat, n) > greatest) {
            greatest = steepness_at(beat, n);
            steepest = n;
        }
    }
    double moment = 0;
    double sum = 0;
    for (int n = MAX(steepest - reach, 1); n < MIN(steepest + reach, beat->length); n++) {
        moment += (n - 0.5) * steepness_at(beat, n);
        sum += steepness_at(beat, n);
    }
    return 1000 * (sum > 0 ? moment / sum : steepest) / beat->rate_hz;
}
