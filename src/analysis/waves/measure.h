/* Waves, median beat, measurements and findings of one strip of a record. */
#pragma once

#include "analysis/beats/detect.h"
#include "analysis/waves/wave.h"

typedef struct IsoTypicalBeat IsoTypicalBeat;

/* Counted by reference and immutable. */
typedef struct {
    IsoSpan span;
    GArray *waves;             /* IsoWave, by channel and then time */
    IsoMedianBeat *median;     /* of the calibrated leads; NULL without them or usable beats */
    IsoMeasurements *machine;  /* the analysis alone; never NULL */
    IsoMeasurements *reviewed; /* with the reader's bounds; never NULL */
    IsoReport *findings;       /* proposed, from `reviewed`; never NULL */
    IsoTypicalBeat *typical;   /* what `median` and the measurements come from; may be NULL */
    gboolean placed_by_reader[ISO_BOUND_COUNT];
} IsoStrip;

/* The 10 s that are measured when the view starts at `view_start_us`; all of a short record. A
 * strip on which the reader placed bounds is kept while most of it is in view. */
IsoSpan iso_strip_span_at(const IsoRecord *record, IsoTime view_start_us);

IsoStrip *iso_strip_measure(const IsoRecord *record, const IsoRhythm *rhythm, IsoSpan span,
                            const IsoJob *job, GError **error);
IsoStrip *iso_strip_ref(IsoStrip *strip);
void iso_strip_unref(IsoStrip *strip);

/* Whether the reader placed or removed any bound. */
gboolean iso_strip_is_edited(const IsoStrip *strip);
/* Translated: how many beats were measured and, in a long record, where. */
char *iso_strip_describe_source(const IsoRecord *record, const IsoStrip *strip);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoStrip, iso_strip_unref)
