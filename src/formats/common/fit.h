/* Fitting a channel's integers into a format's sample width, exactly wherever they can be. */
#pragma once

#include "formats/common/excerpt.h"

typedef struct {
    const IsoExcerptChannel *source;
    gint64 minimum; /* of the valid samples; both 0 if there is none */
    gint64 maximum;
    gboolean has_invalid;

    /* written = (sample - offset) * factor / divisor, rounded; value = (written - zero) * scale */
    gint64 offset;
    gint64 factor;
    gint64 divisor;
    double scale;
    double zero;
    gint32 invalid; /* the lowest code */
} IsoFit;

/* One IsoFit for each channel, with the extremes of its samples in the stretches. What lies past
 * the end of the excerpt's samples is padding and does not count. */
GArray *iso_fits_scan(const IsoExcerpt *excerpt, const GArray *stretches, const IsoJob *job,
                      GError **error);
/* Reports the progress of the writing that follows a scan. */
gboolean iso_fits_step(const IsoJob *job, gint64 done, gint64 total, GError **error);

/* Whether the samples fit unchanged. With `spare_lowest` that code is kept for invalid ones. */
gboolean iso_fit_holds(const IsoFit *fit, int bits, gboolean spare_lowest);
/* Leaves the integers alone if it can, else shifts them, else divides them, which it notes. */
void iso_fit_choose(IsoFit *fit, int bits, gboolean spare_lowest, IsoWriteOutcome *outcome);
/* For a format whose zero is a whole number: multiplies the integers where the width has room, and
 * notes the error that is left. */
void iso_fit_make_zero_whole(IsoFit *fit, IsoWriteOutcome *outcome);
/* Notes that values are off by up to `error`, which is in the channel's unit. */
void iso_fit_note_error(const IsoFit *fit, double error, IsoWriteOutcome *outcome);

gint32 iso_fit_apply(const IsoFit *fit, gint64 sample);
/* The samples to write for frames of a stretch. */
gboolean iso_fit_read(const IsoFit *fit, const IsoStretch *stretch, gint64 first_frame,
                      gint64 frames, gint32 *out, GError **error);
/* The same for all fits, frame after frame. */
gboolean iso_fits_read_frames(const GArray *fits, const IsoStretch *stretch, gint64 first_frame,
                              gint64 frames, gint32 *out, GError **error);
/* The samples of all fits in one frame. */
gint64 iso_fits_count_frame_samples(const GArray *fits);

/* Samples that a writer handles at a time, so that its memory stays flat. */
#define ISO_FIT_CHUNK_SAMPLES 131072
