/* The beats and the noise of one excerpt, by any detector. */
#pragma once

#include "analysis/beats/candidate.h"
#include "analysis/beats/detect.h"
#include "analysis/beats/model.h"

typedef struct {
    GArray *beats;      /* IsoCandidate */
    GArray *unreadable; /* IsoSpan */
} IsoFinding;

/* The default detector's scored IsoCandidates, before any rule has had its say. */
GArray *iso_finding_run_networks(const IsoEnvelope *envelope, const IsoBeatModel *model);
IsoFinding iso_finding_make(const IsoEnvelope *envelope, IsoDetector detector,
                            const IsoBeatModel *model);
void iso_finding_clear(IsoFinding *finding);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoFinding, iso_finding_clear)
