/* Stretches in which a rhythm has neither a beat nor an excuse for having none. */
#pragma once

#include "analysis/beats/detect.h"

typedef struct {
    IsoSpan span;
    gboolean between_beats; /* else it meets an unreadable stretch or an end of the recording */
} IsoSilence;

/* A new GArray of IsoSilence in time order: the readable stretches of at least `shortest_us`. */
GArray *iso_rhythm_list_silences(const IsoRhythm *rhythm, IsoTime duration_us, IsoTime shortest_us);

/* For beats from an annotation file, which need not say where the signal is lost. Makes unreadable
 * what is invalid in every ECG lead, within the silences that could pass for a pause. `found` is
 * not yet shared. */
gboolean iso_rhythm_add_lost_signal(const IsoRecord *record, IsoRhythm *found, const IsoJob *job,
                                    GError **error);
