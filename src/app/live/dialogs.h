/* Where to connect, and what to alert about. Both keep their answers in the settings. */
#pragma once

#include "app/window.h"

void iso_ask_connection(IsoWindow *window);
void iso_ask_alert_settings(IsoWindow *window);
