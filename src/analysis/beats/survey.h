/* Runs a detector and the classifier over whole channels, chunk by chunk, on all cores. */
#pragma once

#include "analysis/beats/detect.h"
#include "analysis/beats/model.h"

/* iso_detect_beats() with any weights. */
gboolean iso_survey_beats(const IsoRecord *record, IsoDetector detector, int channel,
                          const IsoBeatModel *model, IsoRhythm *rhythm, const IsoJob *job,
                          GError **error);
