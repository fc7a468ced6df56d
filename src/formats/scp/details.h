/* What the File panel says about an SCP-ECG file. */
#pragma once

#include "formats/scp/signal.h"
#include "record/record.h"

void iso_scp_add_details(IsoRecord *record, const IsoScpFile *file, const IsoScpSignal *signal);
