/* The commands and settings of the window itself. */
#pragma once

#include "app/feature.h"

/* The detector chosen in the settings. */
IsoDetector iso_chosen_detector(void);
