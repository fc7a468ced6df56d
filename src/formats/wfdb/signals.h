/* Turns the signals and segments that a WFDB header names into a record's channels. */
#pragma once

#include "base/job.h"
#include "formats/wfdb/header.h"
#include "record/record.h"

/* Afterwards the header has one signal for each channel, in a record of segments too. Files that
 * are not there give warnings, and no channel is added if none of them is. */
gboolean iso_wfdb_add_channels(IsoRecord *record, IsoInput *header_input, IsoWfdbHeader *header,
                               const IsoJob *job, GError **error);

/* Compares the checksums of an ordinary record with its samples. */
gboolean iso_wfdb_check_sums(IsoInput *header_input, const IsoWfdbHeader *header,
                             GPtrArray *departures, GError **error);
