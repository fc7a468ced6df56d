/* The calipers of the paper widget. They stand in its chosen lead. */
#pragma once

#include "app/tracing/paper.h"
#include "render/paper/caliper.h"

/* NULL while there are none. */
const IsoCaliper *iso_paper_get_caliper(IsoPaper *self);
/* The time between their legs; empty while there are none. */
IsoSpan iso_paper_get_caliper_span(IsoPaper *self);
/* Over the selection, else over the interval that ends at the cursor. With calipers already in
 * view, hands the keys to their other leg. */
void iso_paper_place_caliper(IsoPaper *self);
void iso_paper_remove_caliper(IsoPaper *self);
/* Moves the leg along the trace by a pixel or so, or to the next mark when snapping. */
void iso_paper_step_caliper(IsoPaper *self, int direction);
void iso_paper_toggle_marching(IsoPaper *self);
/* Makes them a mark of the review. */
void iso_paper_keep_caliper(IsoPaper *self);

/* The beat, wave bound or mark of the chosen lead that is nearest to `near_us` within the span;
 * -1 if there is none. */
IsoTime iso_paper_find_snap(IsoPaper *self, IsoTime near_us, IsoSpan within);
