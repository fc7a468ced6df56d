/* Telling pulses from dicrotic waves, steps and noise, by their size, shape and neighbours. */
#pragma once

#include "analysis/pulse/upstrokes.h"

/* The wave's IsoPulses, in time order. */
GArray *iso_screen_pulses(const IsoPulseWave *wave);

/* The median of the intervals around pulse `index`; NaN if it is the only one. */
double iso_pulses_local_period_us(const GArray *pulses, guint index);
