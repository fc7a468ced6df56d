/* EDF, EDF+ and their 24-bit forms. The native data of a record is its IsoEdfHeader. */
#pragma once

#include "formats/format.h"

extern const IsoFormat iso_format_edf;
