/* Writing the planned leads of one file into sections 2 to 7 and 10. */
#pragma once

#include "formats/scp/plan.h"
#include "formats/scp/results.h"

/* Of the samples as Isoline reads them back. */
typedef struct {
    double largest_uv;
    double sum_of_squares;
    gint64 count;
} IsoScpError;

/* Replaces the draft's signal with these frames of the plan. ISO_ERROR_LIMIT if they do not fit
 * one file, which ISO_SCP_SURE_FRAMES always do. */
gboolean iso_scp_encode(IsoScpDraft *draft, const IsoScpPlan *plan, const IsoScpResults *results,
                        IsoScpRange frames, GError **error);

/* Reads a finished file back and compares it with those frames. */
gboolean iso_scp_measure_error(GBytes *bytes, const IsoScpPlan *plan, IsoScpRange frames,
                               IsoScpError *found, GError **error);

/* Replaces only the results, in a draft whose signal does not rest on them. */
void iso_scp_replace_results(IsoScpDraft *draft, const IsoScpSignal *signal,
                             const IsoScpResults *results);
