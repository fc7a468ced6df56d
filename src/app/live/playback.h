/* A replay on loopback that runs beside the window. */
#pragma once

#include "record/record.h"

typedef struct IsoPlayback IsoPlayback;

IsoPlayback *iso_playback_start(const IsoRecord *record, GError **error);
/* Stops it. */
void iso_playback_free(IsoPlayback *playback);
const char *iso_playback_get_address(const IsoPlayback *playback);
