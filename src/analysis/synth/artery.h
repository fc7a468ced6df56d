/* The pulse of a synthetic record, as light and as electrical impedance show it. */
#pragma once

#include "analysis/synth/model.h"

typedef enum {
    ISO_SYNTH_PPG,
    ISO_SYNTH_IMPEDANCE,
    ISO_SYNTH_CARRIER,   /* the voltage across the tissue */
    ISO_SYNTH_REFERENCE, /* the voltage that the same current makes across a resistor */
} IsoSynthSensor;

IsoChannel *iso_synth_sensor_channel_new(IsoSynthModel *model, IsoSynthSensor sensor);
