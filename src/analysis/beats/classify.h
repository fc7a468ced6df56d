/* Gives each beat its class. */
#pragma once

#include "analysis/beats/cluster.h"
#include "analysis/beats/model.h"

/* Sets the members' labels. `unreadable` holds IsoSpans. Looking for
 * pacemaker spikes reads the channels again, which can fail. */
gboolean iso_classify(IsoClusters *clusters, const GArray *unreadable, const IsoBeatModel *model,
                      GError **error);
