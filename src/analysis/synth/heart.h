/* The ECG of a synthetic record: one moving dipole, seen from each lead. */
#pragma once

#include "analysis/synth/model.h"

/* For lead I, II or one of V1 to V6. */
IsoChannel *iso_synth_lead_channel_new(IsoSynthModel *model, IsoLead lead);
