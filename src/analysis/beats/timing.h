/* What the intervals around a beat say about its class. */
#pragma once

#include "analysis/beats/cluster.h"

#define ISO_TIMING_INPUTS 29

typedef struct {
    float earliness; /* the interval before the beat against the local one; under 0 if early */
    float pause;     /* the same for the interval after it */
    float jolt;      /* how far that before it differs from the one before that */
    gboolean late;   /* it follows one of the longest intervals, so it is hardly ectopic */
    float inputs[ISO_TIMING_INPUTS];
} IsoTiming;

/* One for each member; freed with g_free(). */
IsoTiming *iso_timing_describe(const IsoClusters *clusters);
