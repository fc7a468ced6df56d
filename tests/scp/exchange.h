/* Writing a record as SCP-ECG and opening it again. */
#pragma once

#include "formats/format.h"

/* Asserts that both steps work, that the file validates and that it opens without a warning.
 * `outcome` is initialised here and may be NULL. */
IsoRecord *exchange(const IsoRecord *record, const char *name, const IsoWriteOptions *options,
                    IsoWriteOutcome *outcome);

/* The largest difference over the stored channels, in microvolts. `copy` starts at sample `first`.
 * Asserts that the same samples are invalid. */
double largest_difference_uv(const IsoRecord *original, const IsoRecord *copy, gint64 first);

/* Beats of one shape, 0.8 s apart from 0.5 s on, with noise; in steps of 5 uV. */
gint32 *make_beats(GRand *random, double rate_hz, gint64 length, double height);
/* Their times, as IsoBeat. */
GArray *list_made_beats(double rate_hz, gint64 length);
