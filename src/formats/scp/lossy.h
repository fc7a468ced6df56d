/* High compression: the fewest bytes within a fixed error. */
#pragma once

#include "formats/scp/content.h"

/* Over all leads of a file. OpenECG's own example of high compression has 11.3. */
#define ISO_SCP_LOSSY_RMS_UV 11.0

/* Rounds the reference beat, and replaces the rhythm by a coarse and decimated residual.
 * The rhythm's step must be whole microvolts, and the zones of subtraction must be set. */
void iso_scp_reduce_lossy(IsoScpContent *content);
