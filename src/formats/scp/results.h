/* The beats, spikes, median beat and measurements that an export is to store. */
#pragma once

#include "formats/common/excerpt.h"
#include "formats/scp/content.h"
#include "formats/scp/measurements.h"

typedef struct {
    GArray *beats;            /* IsoAnnotation, timed from the start of the excerpt */
    gboolean beats_are_hints; /* only for compression; a file lists them where it uses them */
    gboolean keeps_types;     /* each beat's subtype is its type in the source */
    GArray *spikes;           /* IsoAnnotation */
    GArray *source_spikes;    /* IsoScpSpike, timed from the start of the record */
    IsoTime start_us;         /* of the excerpt */
    const IsoMedianBeat *median;
    const IsoMeasurements *measurements;
    gboolean keeps_measurements; /* the source's sections 7 and 10 stay as they are */
} IsoScpResults;

/* Notes the annotations and marks that SCP-ECG has no room for. */
void iso_scp_results_init(IsoScpResults *results, const IsoExcerpt *excerpt,
                          IsoWriteOutcome *outcome);
void iso_scp_results_clear(IsoScpResults *results);

/* Gives the content the beats of its frames, which start at `first`. */
void iso_scp_results_add_beats(const IsoScpResults *results, IsoScpContent *content, double rate_hz,
                               gint64 first);
/* Makes the median beat the content's reference beat, with the leads that `signal` names. */
void iso_scp_results_add_median(const IsoScpResults *results, IsoScpContent *content,
                                const IsoScpSignal *signal, IsoScpDraft *draft);
/* Writes sections 7 and 10 for the frames from `first`; measurements go into the first file. */
void iso_scp_results_store(const IsoScpResults *results, IsoScpDraft *draft,
                           const IsoScpSignal *signal, gint64 first);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoScpResults, iso_scp_results_clear)
