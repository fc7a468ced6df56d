/* Which episodes a report shows as strips. */
#pragma once

#include "analysis/episodes/holter.h"

/* A new GArray of IsoEpisode, by kind and without the rejected. */
GArray *iso_holter_choose_examples(const IsoHolter *holter);
