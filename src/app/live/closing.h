/* Closing a window stops its stream, so the user is asked first. */
#pragma once

#include "app/window.h"

/* Once for each window. */
void iso_live_guard_closing(IsoWindow *window);
