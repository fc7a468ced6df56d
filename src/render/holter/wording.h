/* The figures of a Holter review as words; all translated, and the same on screen and paper. */
#pragma once

#include "analysis/episodes/summary.h"

/* "2.4 s", "3 min 20 s", "5 h 12 min". */
char *iso_format_duration(IsoTime duration_us);
/* The record's time, with the day if the record is longer than one. */
char *iso_format_moment(const IsoRecord *record, IsoTime time_us);
/* What matters of its kind: "5 beats, 142 bpm". */
char *iso_episode_describe(const IsoEpisode *episode);
/* Kind, time, figures and verdict on one line. */
char *iso_episode_format_caption(const IsoRecord *record, const IsoEpisode *episode);
/* The headline figures on one line. */
char *iso_holter_describe(const IsoHolterSummary *summary);
char *iso_limits_describe(const IsoLimits *limits);

typedef enum {
    ISO_HOUR_START,
    ISO_HOUR_READABLE,
    ISO_HOUR_BEATS,
    ISO_HOUR_SLOWEST,
    ISO_HOUR_MEAN,
    ISO_HOUR_FASTEST,
    ISO_HOUR_VENTRICULAR,
    ISO_HOUR_COUPLETS,
    ISO_HOUR_VENTRICULAR_RUNS,
    ISO_HOUR_SUPRAVENTRICULAR,
    ISO_HOUR_SUPRAVENTRICULAR_RUNS,
    ISO_HOUR_PAUSES,
    ISO_HOUR_AF,
    ISO_HOUR_COLUMN_COUNT,
} IsoHourColumn;

const char *iso_hour_column_title(IsoHourColumn column);
/* Row `summary->hours->len` is the whole recording. */
char *iso_hour_format_cell(const IsoHolterSummary *summary, guint row, IsoHourColumn column);
