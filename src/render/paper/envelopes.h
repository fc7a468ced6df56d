/* The lowest and highest value of each stretch of every channel, at several lengths of stretch.
 * With them an hour or a week costs no more to draw than ten seconds. Immutable. */
#pragma once

#include "base/job.h"
#include "record/record.h"

typedef struct IsoEnvelopes IsoEnvelopes;

/* Evenly spaced values of one channel. */
typedef struct {
    const float *values;
    gsize count;
    double start_s;
    double step_s;
} IsoSeries;

/* Reads the whole record once. */
IsoEnvelopes *iso_envelopes_build(const IsoRecord *record, const IsoJob *job, GError **error);
void iso_envelopes_free(IsoEnvelopes *envelopes);

/* Lows and highs in turn over the span, a few thousand of each. They belong to `envelopes`. */
IsoSeries iso_envelopes_get(const IsoEnvelopes *envelopes, guint channel, IsoSpan span);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoEnvelopes, iso_envelopes_free)
