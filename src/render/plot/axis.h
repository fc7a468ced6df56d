/* A range of values, and the round numbers that mark it. */
#pragma once

#include "record/record.h"

typedef struct {
    double low, high;
    const char *title; /* translated; may be NULL */
    gboolean logarithmic;
    gboolean whole;         /* counts: no tick between two integers */
    const IsoRecord *clock; /* if set, values are seconds of this record and read as its times */
} IsoAxis;

typedef struct {
    double value;
    char text[32];
} IsoTick;

/* Widens the range to round numbers; an empty one gets a width. */
void iso_axis_round(IsoAxis *axis);
/* From 0 at `low` to 1 at `high`, and back. */
double iso_axis_share_of(const IsoAxis *axis, double value);
double iso_axis_value_at(const IsoAxis *axis, double share);
/* A new GArray of about `most` IsoTicks or fewer. */
GArray *iso_axis_list_ticks(const IsoAxis *axis, int most);
