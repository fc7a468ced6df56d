/* SCP-ECG's entries in the table of formats. */
#pragma once

#include "formats/format.h"

extern const IsoFormat iso_format_scp;

IsoRecord *iso_scp_read(IsoInput *opened, const IsoReadOptions *options, const IsoJob *job,
                        GError **error);
gboolean iso_scp_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                       IsoWriteOutcome *outcome, const IsoJob *job, GError **error);
gboolean iso_scp_validate(IsoInput *input, GPtrArray *departures, GError **error);
