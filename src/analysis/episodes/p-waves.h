/* Whether the beats of a stretch are each led by the same P wave. */
#pragma once

#include "analysis/episodes/rr-series.h"

/* The record is judged in blocks of this length. */
#define ISO_P_BLOCK_US (10 * ISO_SECOND)

typedef struct {
    gint64 block;
    guint64 digest; /* of the beats that were compared */
    /* The median correlation of the stretches before the QRS: near 1 with P waves, near 0 in
     * fibrillation. NaN if the beats are too few, too fast or unreadable. */
    float likeness;
} IsoPBlock;

/* Completes each IsoPBlock, of which `block` is set, in rising order. `known` is an earlier result
 * for this recording, or NULL: blocks whose beats are the same are not read again. */
gboolean iso_p_waves_judge(const IsoRecord *record, const IsoRrSeries *intervals, GArray *blocks,
                           const GArray *known, const IsoJob *job, GError **error);
