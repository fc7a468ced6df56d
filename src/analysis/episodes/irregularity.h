/* How much the intervals around each beat look like atrial fibrillation. */
#pragma once

#include "analysis/episodes/rr-series.h"

/* Traits of an interval, each averaged over a short and over a long window. */
#define ISO_IRREGULARITY_TRAITS 12
#define ISO_IRREGULARITY_FEATURES (2 * ISO_IRREGULARITY_TRAITS)
/* The most intervals to describe at once; longer sums would lose precision. */
#define ISO_IRREGULARITY_CHUNK 2048

/* The readable intervals that no ventricular beat bounds, in order. */
typedef struct {
    guint count;
    guint *beats;  /* the beat that ends each */
    float *log_rr; /* with mirrored values beyond both ends */
} IsoConducted;

/* Left empty if there are too few intervals to judge. */
void iso_conducted_init(IsoConducted *self, const IsoRrSeries *intervals);
void iso_conducted_clear(IsoConducted *self);

/* Fills ISO_IRREGULARITY_FEATURES values for each of `count` intervals from `first`. */
void iso_irregularity_describe(const IsoConducted *conducted, guint first, guint count,
                               float *features);

/* The log-odds of fibrillation for each interval. */
gboolean iso_irregularity_score(const IsoConducted *conducted, float *log_odds, const IsoJob *job,
                                GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoConducted, iso_conducted_clear)
