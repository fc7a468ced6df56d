/* WAV and FLAC files. The native data of a record is its IsoSound. */
#pragma once

#include "formats/format.h"

extern const IsoFormat iso_format_audio;

/* WAV, or FLAC for a path that ends in ".flac". */
gboolean iso_audio_write(const IsoRecord *record, const char *path, const IsoWriteOptions *options,
                         IsoWriteOutcome *outcome, const IsoJob *job, GError **error);
