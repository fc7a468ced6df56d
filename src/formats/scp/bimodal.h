/* Bimodal compression: outside the protected areas one value stands for a group of samples. */
#pragma once

#include "formats/scp/beat-map.h"

typedef struct {
    gint64 length; /* in samples */
    GArray *sizes; /* guint8 for each stored value: the samples that it stands for */
    /* For each sample, the edges of subtraction zones up to it. The residual has a step at each. */
    guint *segments;
} IsoScpBimodal;

/* The groups of samples first..first+count-1, as far as `max_values` stored values reach. */
void iso_scp_bimodal_init(IsoScpBimodal *bimodal, const IsoScpBeatMap *map, guint factor,
                          gint64 first, gint64 count, gint64 max_values);
void iso_scp_bimodal_clear(IsoScpBimodal *bimodal);

/* From samples to the values that give them back best, and from stored values to samples. */
void iso_scp_bimodal_fit(const IsoScpBimodal *bimodal, const double *samples, double *values);
void iso_scp_bimodal_expand(const IsoScpBimodal *bimodal, const double *values, double *samples);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoScpBimodal, iso_scp_bimodal_clear)
