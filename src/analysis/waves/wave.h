/* One P wave, QRS complex or T wave in one lead. */
#pragma once

#include "record/time.h"

typedef enum {
    ISO_WAVE_P,
    ISO_WAVE_QRS,
    ISO_WAVE_T,
} IsoWaveKind;

#define ISO_WAVE_KIND_COUNT 3

typedef struct {
    IsoTime onset_us;
    IsoTime peak_us;
    IsoTime offset_us;
    guint channel;
    IsoWaveKind kind;
} IsoWave;
