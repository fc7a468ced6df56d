/* Time within a record: microseconds from its first sample. */
#pragma once

#include <glib.h>
#include <math.h>
#include <stddef.h>

typedef gint64 IsoTime;

#define ISO_MILLISECOND ((IsoTime)1000)
#define ISO_SECOND ((IsoTime)1000000)
#define ISO_DAY_US (86400 * ISO_SECOND)

/* Includes its start and not its end. */
typedef struct {
    IsoTime start_us;
    IsoTime end_us;
} IsoSpan;

/* Saturates far inside the type's range, so that sums of times from a bad file cannot overflow. */
static inline IsoTime iso_time_from_s(double seconds)
{
    const double limit_us = 1e18;
    return llround(fmax(-limit_us, fmin(limit_us, seconds * 1e6)));
}

static inline double iso_time_to_s(IsoTime time_us)
{
    return (double)time_us / 1e6;
}

/* Of items in the order of the IsoTime at `offset` in each: the index of the first one at or after
 * the time, or their number if there is none. */
guint iso_times_lower_bound(const GArray *items, gsize offset, IsoTime time_us);

/* Whether any of the sorted, disjoint IsoSpans overlaps from..to. `spans` may be NULL. */
gboolean iso_spans_overlap(const GArray *spans, IsoTime from_us, IsoTime to_us);
/* How much of the span they cover. */
IsoTime iso_spans_cover_us(const GArray *spans, IsoSpan span);
/* Sorts the IsoSpans and joins those that touch or overlap. */
void iso_spans_normalise(GArray *spans);
