/* EDF, EDF+ and their 24-bit forms. The native data of a record is its IsoEdfHeader. */
#pragma once

#include "formats/format.h"

extern const IsoFormat iso_format_edf;

/* EDF+, or BDF+ for a path that ends in ".bdf". */
gboolean iso_edf_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                       IsoWriteOutcome *outcome, const IsoJob *job, GError **error);
