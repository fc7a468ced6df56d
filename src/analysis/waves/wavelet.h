/* The undecimated quadratic-spline wavelet transform, scaled for the wave network. */
#pragma once

#define ISO_WAVELET_RATE_HZ 250.0
#define ISO_WAVELET_SCALES 5

/* Gives scales 2^1 to 2^5 of each sample in turn. They are relative to the lead's own QRS slope,
 * times `gain`, and compressed so that a P wave is not lost beside the QRS. */
void iso_wavelet_transform(const float *values, int length, float gain, float *scales);
