/* What any median beat, ours or a file's, is levelled and aligned on. Times count from its start.
 */
#pragma once

#include "record/measurements.h"

/* A lead's isoelectric level, just before the QRS onset; NaN if it cannot be told. */
double iso_find_level(const float *values, int length, double rate_hz, double qrs_onset_ms);
/* The centre of the steepest slopes. */
double iso_find_qrs_centre_ms(const IsoMedianBeat *beat);
