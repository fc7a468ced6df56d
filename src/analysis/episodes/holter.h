/* The episodes of a recording under one review and one set of limits. Immutable and counted. */
#pragma once

#include "analysis/episodes/episode.h"
#include "analysis/episodes/rr-series.h"

/* Shorter recordings are resting ECGs or rhythm strips: they get no Holter view or report. */
#define ISO_HOLTER_SHORTEST_US (5 * 60 * ISO_SECOND)

typedef struct {
    IsoRecord *record;
    IsoLimits limits;
    IsoRrSeries intervals;
    GArray *episodes; /* IsoEpisode, by start */
    GArray *p_blocks; /* IsoPBlock, kept for the next analysis */
} IsoHolter;

/* `rhythm` holds the reviewed beats. `earlier` is a result for the same recording, or NULL; it only
 * saves reading the signal again. */
IsoHolter *iso_holter_new(const IsoRecord *record, const IsoRhythm *rhythm, const IsoLimits *limits,
                          const IsoHolter *earlier, const IsoJob *job, GError **error);
IsoHolter *iso_holter_ref(const IsoHolter *self);
void iso_holter_unref(IsoHolter *self);

/* Up to `most` of the gravest episodes of a kind, without the rejected, the gravest first. */
GArray *iso_holter_list_worst(const IsoHolter *self, IsoEpisodeKind kind, guint most);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoHolter, iso_holter_unref)
