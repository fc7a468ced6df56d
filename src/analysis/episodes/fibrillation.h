/* Atrial fibrillation: irregular intervals without P waves. */
#pragma once

#include "analysis/episodes/rr-series.h"

/* Appends the stretches of any length to `spans`, a GArray of IsoSpan, and the evidence of the
 * signal to `p_blocks`. `known_p_blocks` is that of an earlier call on this recording, or NULL. */
gboolean iso_find_fibrillation(const IsoRecord *record, const IsoRrSeries *intervals,
                               const GArray *known_p_blocks, GArray *p_blocks, GArray *spans,
                               const IsoJob *job, GError **error);
