/* Plain statements about a strip, each with the numbers behind it. The criteria are listed in
 * docs/methods/measurements.md. */
#pragma once

#include "analysis/waves/typical-beat.h"

/* From the strip's reviewed measurements. */
IsoReport *iso_propose_findings(const IsoRecord *record, const IsoPassage *passage,
                                const IsoStrip *strip);
