/* How a record's channels become SCP-ECG's leads: one rate, one scale and 16 bits for all. */
#pragma once

#include "formats/common/excerpt.h"
#include "formats/scp/signal.h"

typedef struct {
    const IsoChannel *channel;
    const char *name; /* the excerpt's */
    guint8 id;
    gint64 shift; /* in the file's steps, taken off every value */
    /* The file's steps are finer than the channel's but do not divide them, so rounding gives the
     * channel's own integers back. */
    gboolean restored;
} IsoScpLeadPlan;

typedef struct {
    IsoExcerpt excerpt;
    GArray *leads; /* IsoScpLeadPlan */
    double rate_hz;
    guint interval_us;
    guint nanovolts;
    gint64 first; /* the channels' sample that becomes frame 0 */
    gint64 frames;
    GArray *runs; /* IsoScpRange of the frames that were recorded */
} IsoScpPlan;

/* Notes all that cannot be carried. Clear the plan even on failure. */
gboolean iso_scp_plan_init(IsoScpPlan *plan, const IsoRecord *record,
                           const IsoWriteOptions *options, IsoWriteOutcome *outcome,
                           const IsoJob *job, GError **error);
void iso_scp_plan_clear(IsoScpPlan *plan);

/* The value that the file stores for a valid sample. */
gint32 iso_scp_plan_convert(const IsoScpPlan *plan, const IsoScpLeadPlan *lead, gint32 sample);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoScpPlan, iso_scp_plan_clear)
