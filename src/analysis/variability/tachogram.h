/* The intervals between beats that variability may use, and a count of those that it may not. */
#pragma once

#include "analysis/beats/detect.h"

/* Beat times are rounded to microseconds, so a difference of two intervals can be off by this.
 * Limits allow for it: at 360 Hz, 18 samples must count as exactly 50 ms. */
#define ISO_ROUNDING_US 2

/* Outside these limits an interval is a missed or a false beat, or a pause. */
#define ISO_SHORTEST_NN_US (200 * ISO_MILLISECOND)
#define ISO_LONGEST_NN_US (3 * ISO_SECOND)
#define ISO_GATE_US (150 * ISO_MILLISECOND)

typedef struct {
    IsoTime end_us;
    IsoTime length_us;
} IsoInterval;

/* An interval counts under the first cause that holds. */
typedef enum {
    ISO_LEFT_OUT_UNREADABLE,
    ISO_LEFT_OUT_NOT_NORMAL,
    ISO_LEFT_OUT_IMPLAUSIBLE,
    ISO_LEFT_OUT_GATE,
    ISO_LEFT_OUT_COUNT,
} IsoLeftOut;

typedef struct {
    GArray *rr; /* IsoInterval: all that cross no gap or unreadable stretch */
    GArray *nn; /* of those, the plausible ones between two normal beats */
    guint total;
    guint left_out[ISO_LEFT_OUT_COUNT];
} IsoTachogram;

/* From the beats inside the span, its end included. With `gate`, a normal interval must also lie
 * within ISO_GATE_US of the dominant period of the minute around it. */
void iso_tachogram_collect(IsoTachogram *intervals, const IsoRhythm *rhythm, IsoSpan span,
                           gboolean gate);
void iso_tachogram_clear(IsoTachogram *intervals);

/* As in JSON. */
const char *iso_left_out_key(IsoLeftOut cause);
/* Translated. */
const char *iso_left_out_name(IsoLeftOut cause);

/* Some consecutive items of a list of intervals. */
typedef struct {
    const IsoInterval *items;
    guint count;
} IsoIntervalSlice;

IsoIntervalSlice iso_intervals_slice_all(const GArray *list);
/* Those that lie wholly inside the span. */
IsoIntervalSlice iso_intervals_slice(IsoIntervalSlice all, IsoSpan span);
IsoTime iso_intervals_sum_us(IsoIntervalSlice slice);
/* FALSE if they differ by no more than rounding, as under a pacemaker. */
gboolean iso_intervals_vary(IsoIntervalSlice slice);

static inline double iso_interval_ms(const IsoInterval *interval)
{
    return (double)interval->length_us / ISO_MILLISECOND;
}

/* Whether item `index` starts at the beat at which the one before it ends. */
static inline gboolean iso_intervals_adjoin(IsoIntervalSlice slice, guint index)
{
    return index > 0 && slice.items[index].end_us - slice.items[index].length_us ==
                            slice.items[index - 1].end_us;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoTachogram, iso_tachogram_clear)
