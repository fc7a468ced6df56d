/* Waves, median beat, measurements and findings of one strip of a record. */
#pragma once

#include "analysis/beats/detect.h"

typedef enum {
    ISO_WAVE_P,
    ISO_WAVE_QRS,
    ISO_WAVE_T,
} IsoWaveKind;

typedef struct {
    IsoTime onset_us;
    IsoTime peak_us;
    IsoTime offset_us;
    guint channel;
    IsoWaveKind kind;
} IsoWave;

/* Counted by reference and immutable. */
typedef struct {
    IsoSpan span;
    GArray *waves;             /* IsoWave, by channel and then time */
    IsoMedianBeat *median;     /* NULL without usable beats */
    IsoMeasurements *machine;  /* the analysis alone; never NULL */
    IsoMeasurements *reviewed; /* with the reader's bounds; never NULL */
    IsoReport *findings;       /* proposed, from `reviewed`; never NULL */
} IsoStrip;

/* The 10 s that are measured when the view starts at `view_start_us`; all of a short record. */
IsoSpan iso_strip_span_at(const IsoRecord *record, IsoTime view_start_us);

IsoStrip *iso_strip_measure(const IsoRecord *record, const IsoRhythm *rhythm, IsoSpan span,
                            const IsoJob *job, GError **error);
IsoStrip *iso_strip_ref(IsoStrip *strip);
void iso_strip_unref(IsoStrip *strip);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoStrip, iso_strip_unref)
