/* What `hrv --json` prints. */
#pragma once

#include "analysis/pulse/transit.h"
#include "analysis/variability/variability.h"

/* `transit` is NULL unless the record has both an ECG and a pulse channel. */
char *iso_hrv_to_json(const IsoVariability *variability, const IsoTransitSummary *transit);
