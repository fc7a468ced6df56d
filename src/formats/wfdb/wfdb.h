/* PhysioNet's WFDB records. The native data of one is its IsoWfdbHeader. */
#pragma once

#include "formats/format.h"

extern const IsoFormat iso_format_wfdb;
