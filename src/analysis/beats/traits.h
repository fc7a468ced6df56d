/* What the classifier sees of a beat: its timing, and its shape against the patient's own. */
#pragma once

#include "analysis/beats/cluster.h"

#define ISO_TRAIT_COUNT 76

/* A row of ISO_TRAIT_COUNT for each member; freed with g_free(). */
float *iso_traits_describe(const IsoClusters *clusters);
