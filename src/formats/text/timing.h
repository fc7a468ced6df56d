/* From a column of times to a sampling rate and the gaps. */
#pragma once

#include "formats/text/table.h"

typedef struct {
    guint first_row;
    guint rows;
    double start_s; /* on the column's own axis */
} IsoRowSpan;

typedef struct {
    double rate_hz;
    GArray *stretches; /* IsoRowSpan: rows without a gap */
} IsoTiming;

/* What a column says about time; the later, the more. */
typedef enum {
    ISO_AXIS_NONE,
    ISO_AXIS_COUNTER,
    ISO_AXIS_BARE, /* times without a unit */
    ISO_AXIS_CLOCK,
    ISO_AXIS_WITH_UNIT,
} IsoAxis;

/* Whether each of its first values is above the one before. */
gboolean iso_column_rises(const IsoColumn *column);
IsoAxis iso_column_axis(const IsoTable *table, guint index);
/* Seconds in one step of the column's values; 0 if that is not known. */
double iso_column_seconds(const IsoColumn *column, IsoAxis axis);

/* Fills a zeroed timing from column `index`, or from the stated rate alone if that is -1. */
gboolean iso_timing_find(IsoTiming *timing, const IsoTable *table, int index,
                         const IsoReadOptions *options, IsoRecord *record, GError **error);
void iso_timing_clear(IsoTiming *timing);
