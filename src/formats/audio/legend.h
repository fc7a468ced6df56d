/* What an audio file cannot say by itself (names, scales, the exact rate, the patient), kept in its
 * comment as a key file. */
#pragma once

#include "formats/common/fit.h"

/* A sound editor keeps the comment while it changes the samples, so the legend holds a fingerprint
 * of the file: of its rate and length, and of each channel's first and last so many samples. */
#define ISO_LEGEND_CHECKED_FRAMES 4096

guint32 iso_legend_fingerprint_start(int nominal_rate_hz, gint64 frames);
guint32 iso_legend_fingerprint_add(guint32 fingerprint, const gint32 *samples, gint64 count);

/* At most `limit` bytes: the patient is left out if need be, or else it is NULL. Both are noted. */
char *iso_legend_format(const IsoExcerpt *excerpt, const GArray *fits, guint32 fingerprint,
                        gsize limit, IsoWriteOutcome *outcome);

/* NULL if the comment, which may be NULL, is no legend of a known version. */
GKeyFile *iso_legend_parse(const char *comment);
gboolean iso_legend_matches(GKeyFile *legend, guint32 fingerprint);
void iso_legend_store_patient(GKeyFile *legend, IsoRecord *record);
/* Without samples; NULL if the legend lacks the channel. */
IsoChannel *iso_legend_make_channel(GKeyFile *legend, int index, gboolean *marks_invalid);
