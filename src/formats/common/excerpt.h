/* The part of a record that is written: its stored channels on one grid of frames, and its patient.
 * A frame is the shortest time in which every channel has a whole number of samples. */
#pragma once

#include "formats/format.h"

/* Times are rounded to microseconds, so that two for one instant can differ by this much. */
#define ISO_EXCERPT_ROUNDING_US 2

typedef struct {
    const IsoChannel *channel;
    guint index; /* in the record */
    char *name;  /* scrubbed if the file is anonymised */
    gint64 frame_samples;
} IsoExcerptChannel;

typedef struct {
    const IsoRecord *record;
    const IsoWriteOptions *options;
    GArray *channels; /* IsoExcerptChannel */
    double frame_rate_hz;
    IsoSpan span;           /* in the record's time; the range, moved to whole frames */
    IsoTime samples_end_us; /* where the longest channel ends, if that is before the span does */
    gboolean is_whole;
    IsoPatient *patient;        /* reviewed, and starting with the span */
    const IsoPatient *identity; /* what anonymising strikes from text */
} IsoExcerpt;

/* Frames that are written without a break. */
typedef struct {
    IsoTime start_us; /* in the record's time */
    gint64 frames;
} IsoStretch;

/* Takes the channels of `only_rate_hz`, or all if it is 0. Clear the excerpt even on failure. */
gboolean iso_excerpt_init(IsoExcerpt *excerpt, const IsoRecord *record,
                          const IsoWriteOptions *options, double only_rate_hz, GError **error);
void iso_excerpt_clear(IsoExcerpt *excerpt);

/* From the span's start to the time, to the nearest frame. */
gint64 iso_excerpt_count_frames(const IsoExcerpt *excerpt, IsoTime time_us);

/* At least one IsoStretch, covering all that was recorded in the span, each a multiple of
 * `unit_frames` long. With `on_grid` they start on the span's frames, else at their exact times. */
GArray *iso_excerpt_list_stretches(const IsoExcerpt *excerpt, gint64 unit_frames, gboolean on_grid);

/* A copy of text that the file must keep, scrubbed if it is anonymised. */
char *iso_excerpt_copy_text(const IsoExcerpt *excerpt, const char *text);

/* Notes the report, measurements and median beat, for a format that has no room for them. */
void iso_excerpt_note_results(const IsoExcerpt *excerpt, IsoWriteOutcome *outcome);
/* For an anonymised file that keeps the report: warns of its statements from the file. */
void iso_note_kept_statements(const IsoReport *report, IsoWriteOutcome *outcome);

static inline const IsoExcerptChannel *iso_excerpt_get_channel(const IsoExcerpt *excerpt,
                                                               guint index)
{
    return &g_array_index(excerpt->channels, IsoExcerptChannel, index);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoExcerpt, iso_excerpt_clear)
