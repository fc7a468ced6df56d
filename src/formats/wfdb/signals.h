/* Turns the signals and segments that a WFDB header names into a record's channels. */
#pragma once

#include "base/job.h"
#include "formats/wfdb/header.h"
#include "record/record.h"

/* Afterwards the header has one signal for each channel, in a record of segments too. Files that
 * cannot be opened give a warning, and `missing` tells why for the first of them. */
gboolean iso_wfdb_add_channels(IsoRecord *record, IsoInput *header_input, IsoWfdbHeader *header,
                               char **missing, const IsoJob *job, GError **error);

/* Compares the checksums of an ordinary record with its samples. */
gboolean iso_wfdb_check_sums(IsoInput *header_input, const IsoWfdbHeader *header,
                             GPtrArray *departures, GError **error);
