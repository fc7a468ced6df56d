/* Recognises ventricular pacing by the spike that starts a complex. */
#pragma once

#include "analysis/beats/cluster.h"

/* Sets `paced` for each cluster, from a few of its beats at the channels' own rates. */
gboolean iso_pacing_find(const IsoClusters *clusters, gboolean paced[ISO_MAX_CLUSTERS],
                         GError **error);
