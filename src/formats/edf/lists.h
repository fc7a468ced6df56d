/* The annotation signal of a file that is written: time-stamped lists, dealt out to data records.
 */
#pragma once

#include "formats/common/excerpt.h"

typedef struct {
    GString *bytes; /* the lists in order, each ended by a NUL */
    GArray *onsets; /* IsoTime, of each list */
    gsize longest;

    gsize share; /* what a data record takes at least, if there is need */
    guint next;
    gsize position;
} IsoEdfLists;

void iso_edf_lists_init(IsoEdfLists *lists);
void iso_edf_lists_clear(IsoEdfLists *lists);

/* Times count from the header's. */
void iso_edf_lists_add(IsoEdfLists *lists, IsoTime onset_us, IsoTime duration_us, const char *text);
/* Adds the excerpt's annotations, whose time 0 lies at `start_us`. */
void iso_edf_lists_add_excerpt(IsoEdfLists *lists, const IsoExcerpt *excerpt, IsoTime start_us,
                               IsoWriteOutcome *outcome);

/* The bytes that each of so many records needs. */
gsize iso_edf_lists_plan(IsoEdfLists *lists, gint64 records);
/* Fills the annotation signal of the next record. A list goes into the record of its time where
 * there is room, and earlier if the records that follow could not hold the rest. */
void iso_edf_lists_fill(IsoEdfLists *lists, double onset_s, double duration_s, gint64 records_after,
                        guint8 *out, gsize size);
