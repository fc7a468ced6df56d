/* Writing CSV: the samples, or the RR intervals of a record that has none. */
#pragma once

#include "formats/format.h"

gboolean iso_csv_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                       IsoWriteOutcome *outcome, const IsoJob *job, GError **error);
