/* From coded leads to samples. */
#pragma once

#include "formats/scp/signal.h"

/* The file's signal with its samples, in whichever way they are stored. A lead whose data ends
 * early is shortened, with a warning. In a file without a rhythm no lead has samples. */
IsoScpSignal *iso_scp_decode(IsoScpFile *file, GError **error);
/* Fails just where iso_scp_decode() does, but leaves a sound file's samples undecoded. */
IsoScpSignal *iso_scp_survey(IsoScpFile *file, GError **error);
/* Section 5 with its derived limb leads; NULL if the file has none that can be read. */
IsoMedianBeat *iso_scp_decode_median(const IsoScpSignal *signal, IsoScpFile *file);
