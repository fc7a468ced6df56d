/* Counts and rates over stretches of a recording: the trend, the hourly table and the totals. */
#pragma once

#include "analysis/episodes/holter.h"

typedef struct {
    IsoSpan span;
    IsoTime readable_us;
    IsoTime af_us; /* of the readable time */
    guint beats;
    guint ventricular;
    guint supraventricular; /* outside fibrillation, where no beat is premature */
    guint fusion;
    guint unknown;
    /* The extremes are means over ISO_RATE_INTERVALS. All three are NaN where unknown. */
    float slowest_bpm;
    float mean_bpm;
    float fastest_bpm;
    guint episodes[ISO_EPISODE_KIND_COUNT]; /* that start here, without the rejected */
} IsoTally;

/* These give a new GArray of IsoTally that covers the recording. */
GArray *iso_tally_trend(const IsoHolter *holter);
/* By the clock's hours where the start is known, so that the first and last may be short. */
GArray *iso_tally_hours(const IsoHolter *holter);

IsoTally iso_tally_whole(const IsoHolter *holter);
/* Fibrillation as a share of the readable time; NaN without any. */
double iso_tally_af_percent(const IsoTally *tally);
