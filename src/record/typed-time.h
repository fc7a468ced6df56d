/* A place in a record, as a user types it. */
#pragma once

#include "record/record.h"

/* Seconds from the start, or H:MM or H:MM:SS as the record shows times. A time of day that comes up
 * on several days is taken on the one nearest `near_us`. FALSE if the record has no such time. */
gboolean iso_record_parse_time(const IsoRecord *record, const char *text, IsoTime near_us,
                               IsoTime *time_us);
