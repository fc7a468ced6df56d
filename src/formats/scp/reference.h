/* The reference beat that compression subtracts. */
#pragma once

#include "formats/scp/content.h"

/* Gives each beat that resembles the reference beat its zone. Content without a reference beat gets
 * the mean of its dominant beats. Beats move by up to `reach_ms` to where they fit best.
 * FALSE if there is nothing to subtract. */
gboolean iso_scp_reference_prepare(IsoScpContent *content, double reach_ms);

/* One lead of the rhythm less the reference beat, in the rhythm's steps. */
void iso_scp_reference_subtract(const IsoScpContent *content, guint lead, double *residual);
