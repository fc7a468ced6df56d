/* The samples of one WFDB signal, pieced together from its files. */
#pragma once

#include "formats/wfdb/signal-file.h"
#include "record/record.h"

typedef struct {
    IsoWfdbFile *file;
    guint signal; /* within the file */
    gint64 first; /* in the channel */
    gint64 count;
    gint64 skew_samples;
    double gain; /* in steps per unit of the channel */
    double baseline;
    int bits;
} IsoWfdbPiece;

/* An empty list of IsoWfdbPiece, each of which holds a reference to its file. */
GArray *iso_wfdb_track_new(void);

/* The channel of a track whose pieces are in order. Sets the gain and baseline of `signal` to
 * those of the channel, which differ from a piece's only if the pieces differ among themselves. */
void iso_wfdb_track_add_channel(GArray *track, IsoWfdbSignal *signal, double frame_rate_hz,
                                gint64 frames, IsoRecord *record);
