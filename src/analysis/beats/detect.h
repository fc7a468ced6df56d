/* Finding, clustering and classifying the beats of a whole record. */
#pragma once

#include "base/job.h"
#include "record/record.h"

typedef enum {
    ISO_DETECTOR_MULTILEAD,
    ISO_DETECTOR_PAN_TOMPKINS,
    ISO_DETECTOR_MOVING_AVERAGE,
    ISO_DETECTOR_COUNT,
} IsoDetector;

/* As `--detector` and the settings spell it: multilead, pan-tompkins, moving-average. */
const char *iso_detector_key(IsoDetector detector);
/* ISO_DETECTOR_COUNT if there is no such key. */
IsoDetector iso_detector_from_key(const char *key);

/* Beats, and the stretches in which none could be trusted. Both arrays are immutable. */
typedef struct {
    GArray *beats;      /* IsoBeat */
    GArray *unreadable; /* IsoSpan, sorted and disjoint: noise, lost leads and gaps */
} IsoRhythm;

/* Another holder of the same arrays, to be cleared by itself. */
static inline IsoRhythm iso_rhythm_share(const IsoRhythm *rhythm)
{
    return (IsoRhythm){g_array_ref(rhythm->beats), g_array_ref(rhythm->unreadable)};
}

static inline void iso_rhythm_clear(IsoRhythm *rhythm)
{
    g_clear_pointer(&rhythm->beats, g_array_unref);
    g_clear_pointer(&rhythm->unreadable, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoRhythm, iso_rhythm_clear)

/* `channel` is -1 for all ECG leads. ISO_ERROR_UNAVAILABLE if the record has none. */
gboolean iso_detect_beats(const IsoRecord *record, IsoDetector detector, int channel,
                          IsoRhythm *rhythm, const IsoJob *job, GError **error);
