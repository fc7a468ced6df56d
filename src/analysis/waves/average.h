/* Choosing, aligning and averaging the beats of a strip. */
#pragma once

#include "analysis/waves/clip.h"

typedef struct {
    IsoClip *median; /* its time 0 is the beats' time */
    GArray *beats;   /* the IsoBeats that went in */
    double *noise;   /* for each lead, the RMS of the noise on single beats */
} IsoAverage;

/* The median of the dominant beats; FALSE if no beat is usable. `rr_ms` may be NaN. */
gboolean iso_average_beats(const IsoClip *clip, const GArray *beats, double rr_ms,
                           IsoAverage *average);
void iso_average_clear(IsoAverage *average);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoAverage, iso_average_clear)
