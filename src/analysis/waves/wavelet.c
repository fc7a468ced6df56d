#include "analysis/waves/wavelet.h"

#include "analysis/waves/series.h"

/* The QRS has most of its slope on scale 2^3 and fills more than 2 % of the time at any rate. */
#define QRS_SCALE 2
#define QRS_QUANTILE 0.98
/* Slopes under this share of the QRS's pass linearly, greater ones as their square root. */
#define KNEE 0.05f
/* The sum of all the filters' reaches. */
#define PADDING (2 << ISO_WAVELET_SCALES)

static float find_qrs_slope(const float *scales, int length)
{
    g_autofree float *slopes = g_new(float, length);
    for (int n = 0; n < length; n++) {
        /* A lead that is off for a while must not look the louder for it. */
        float slope = fabsf(scales[n * ISO_WAVELET_SCALES + QRS_SCALE]);
        slopes[n] = slope > 0 ? slope : NAN;
    }
    return (float)iso_series_quantile(slopes, length, QRS_QUANTILE);
}

void iso_wavelet_transform(const float *values, int length, float gain, float *scales)
{
    int padded = length + 2 * PADDING;
    g_autofree float *buffers = g_new0(float, 2 * padded);
    float *smooth = buffers;
    float *smoother = buffers + padded;
    for (int n = 0; n < padded; n++)
        smooth[n] = values[CLAMP(n - PADDING, 0, length - 1)];

    for (int scale = 0; scale < ISO_WAVELET_SCALES; scale++) {
        int gap = 1 << scale;
        int back = gap / 2;
        for (int n = 0; n < length; n++) {
            const float *at = smooth + PADDING + n - back;
            scales[n * ISO_WAVELET_SCALES + scale] = at[gap] - at[0];
        }
        for (int n = gap + back; n < padded - 2 * gap; n++) {
            const float *at = smooth + n - back;
            smoother[n] = (at[-gap] + at[2 * gap] + 3 * (at[0] + at[gap])) / 8;
        }
        float *done = smooth;
        smooth = smoother;
        smoother = done;
    }

    float qrs_slope = find_qrs_slope(scales, length);
    float factor = qrs_slope > 0 ? gain / qrs_slope : 0;
    for (int i = 0; i < length * ISO_WAVELET_SCALES; i++) {
        float relative = scales[i] * factor;
        scales[i] = isfinite(relative) ? 2 * relative / sqrtf(fabsf(relative) + KNEE) : 0;
    }
}
