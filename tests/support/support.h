/* What the C tests share. */
#pragma once

#include "record/record.h"

/* A path in a scratch folder that is removed when the program ends. */
char *iso_test_path(const char *name);

/* A path under ISOLINE_CORPUS. Without the corpus it marks the test as skipped and gives NULL. */
char *iso_test_corpus_path(const char *relative);

/* Adds a channel of `uv_per_step` with a copy of the samples to an unfinished record. */
IsoChannel *iso_test_add_channel(IsoRecord *record, const char *name, double rate_hz,
                                 double uv_per_step, const gint32 *samples, gint64 length);
/* Finishes the record, which must be valid. */
void iso_test_finish(IsoRecord *record);

/* Whether any of the strings contains `part`. */
gboolean iso_test_any_contains(const GPtrArray *strings, const char *part);
