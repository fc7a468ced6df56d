/* The banner about a stream that has ended and whose recording is not opened at once. */
#pragma once

#include "app/window.h"

/* It opens the recording, and stays until another document shows. `alerts` may be empty. */
void iso_live_offer_recording(IsoWindow *window, const char *path, const char *alerts);
