/* The four compressions. */
#pragma once

#include "formats/scp/pack.h"

/* Turns plain content into what the file stores, and codes it. FALSE if a lead does not fit. */
gboolean iso_scp_compress(IsoScpContent *content, IsoCompression compression, IsoScpPacked *packed);
