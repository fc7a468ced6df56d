/* What is in a lead but does not come from the heart. */
#pragma once

#include "analysis/waves/clip.h"

/* Bridges pacemaker spikes in all leads, and returns their IsoTimes in order. */
GArray *iso_remove_spikes(IsoClip *clip);

/* Makes rectangular calibration pulses invalid. Those that most leads share are also appended to
 * `spans` as IsoSpans. */
void iso_remove_calibration_pulses(IsoClip *clip, GArray *spans);
