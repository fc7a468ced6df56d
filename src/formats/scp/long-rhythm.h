/* Section 12 of version 3, in the layout of the 2017 draft. */
#pragma once

#include "formats/scp/signal.h"

/* With its samples. Refuses a section whose size does not fit that layout. */
IsoScpSignal *iso_scp_long_rhythm_read(IsoScpFile *file, GError **error);
