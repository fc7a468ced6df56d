/* The runs of a channel that a file gets, for formats that give each its own times. */
#pragma once

#include "formats/common/excerpt.h"

/* IsoRuns cut to the excerpt and timed from its start; one empty run if there is no sample. */
GArray *iso_excerpt_list_runs(const IsoExcerpt *excerpt, guint channel);
/* How many channels from this one on have their samples at the same times. */
guint iso_excerpt_count_alike(const IsoExcerpt *excerpt, guint channel);
