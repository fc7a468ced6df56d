/* What `hrv --json` prints. */
#pragma once

#include "analysis/variability/survey.h"

char *iso_hrv_to_json(const IsoSurvey *survey);
