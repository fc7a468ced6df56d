/* PhysioNet's WFDB records. The native data of one is its IsoWfdbHeader. */
#pragma once

#include "formats/format.h"

extern const IsoFormat iso_format_wfdb;

gboolean iso_wfdb_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                        IsoWriteOutcome *outcome, const IsoJob *job, GError **error);
