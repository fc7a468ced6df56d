/* A stretch of one channel in memory, for comparing beats on a common, coarser grid. */
#pragma once

#include "record/record.h"

typedef struct {
    const IsoChannel *channel;
    gint64 first;
    gint64 count;
    float *values;
} IsoStretch;

/* `self` is zeroed or was read before. */
gboolean iso_stretch_read(IsoStretch *self, const IsoChannel *channel, IsoSpan span,
                          GError **error);
void iso_stretch_clear(IsoStretch *self);

/* Point i is the mean over `width_us` around start + i * step. FALSE if a sample is invalid or
 * lies outside the stretch. */
gboolean iso_stretch_resample(const IsoStretch *self, IsoTime start_us, IsoTime step_us,
                              IsoTime width_us, int count, float *out);

/* Up to `most` ECG channels, those that show rhythm best first (II, V1, V5). Returns how many. */
guint iso_pick_rhythm_channels(const IsoRecord *record, guint most, guint *channels);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoStretch, iso_stretch_clear)
