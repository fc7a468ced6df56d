/* Beats and their classes from samples as they arrive.
 *
 * A beat is given within about 430 ms of its main deflection and is never taken back; only those
 * of the first two seconds wait longer. Results do not depend on how the samples are cut into
 * pushes. Memory is fixed. One thread at a time may use a stream. */
#pragma once

#include "analysis/beats/detect.h"

typedef struct IsoBeatStream IsoBeatStream;

/* Times count from the first frame. */
typedef struct {
    IsoTime settled_us;          /* beats before this have been given */
    IsoTime unreadable_until_us; /* the end of the latest noise or loss; no pause starts earlier */
    gboolean lost;               /* every lead is invalid, or has been stuck for two seconds */
} IsoBeatStreamState;

/* All leads are ECG leads at one rate, in steps of any size. The stream holds 20 s of each, so the
 * caller limits the rate. */
IsoBeatStream *iso_beat_stream_new(IsoDetector detector, double rate_hz, int lead_count);
void iso_beat_stream_free(IsoBeatStream *stream);
void iso_beat_stream_set_detector(IsoBeatStream *stream, IsoDetector detector);

/* These three append the IsoBeats that have become known to `beats`; none has a template. */

/* A frame holds one sample of each lead, which may be ISO_SAMPLE_INVALID. */
void iso_beat_stream_push(IsoBeatStream *stream, const gint32 *frames, gint64 count, GArray *beats);
/* A gap of any length. */
void iso_beat_stream_skip(IsoBeatStream *stream, gint64 count, GArray *beats);
/* At the end: decides on the last beats without waiting for what follows them. */
void iso_beat_stream_finish(IsoBeatStream *stream, GArray *beats);

IsoBeatStreamState iso_beat_stream_get_state(const IsoBeatStream *stream);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoBeatStream, iso_beat_stream_free)
