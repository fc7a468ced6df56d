/* The power spectrum of normal intervals, by Welch's method. */
#pragma once

#include "analysis/variability/tachogram.h"

#define ISO_SPECTRUM_STEP_HZ (4.0 / 2048)
#define ISO_SPECTRUM_BINS 257 /* up to 0.5 Hz */

typedef enum {
    ISO_BAND_VLF,
    ISO_BAND_LF,
    ISO_BAND_HF,
    ISO_BAND_COUNT,
} IsoBand;

typedef struct {
    const char *name;
    double from_hz;
    double to_hz;
    double shortest_segment_s; /* that holds enough of the band's slowest cycles */
} IsoBandInfo;

typedef struct {
    guint segments; /* 0: no stretch was long and whole enough, and there is no spectrum */
    double segment_s;
    double density_ms2_per_hz[ISO_SPECTRUM_BINS];
} IsoSpectrum;

const IsoBandInfo *iso_band_info(IsoBand band);

void iso_spectrum_estimate(IsoSpectrum *spectrum, IsoIntervalSlice nn);
/* NaN if the segments were too short for the band. */
double iso_spectrum_power_ms2(const IsoSpectrum *spectrum, IsoBand band);
