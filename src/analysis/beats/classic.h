/* The two textbook detectors. Each reads one lead and gives the ticks (int) of its beats. */
#pragma once

#include "analysis/beats/excerpt.h"

GArray *iso_pan_tompkins_find(const IsoExcerpt *excerpt, int lead);
GArray *iso_moving_average_find(const IsoExcerpt *excerpt, int lead);
