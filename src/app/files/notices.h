/* The banners about an open file: its warnings, a missing unit, and changes from outside. */
#pragma once

#include "app/window.h"

typedef struct IsoNotices IsoNotices;

IsoNotices *iso_notices_new(IsoWindow *window, const IsoRecord *record);
void iso_notices_free(IsoNotices *notices);

/* Whether the user can give this record the unit that its file lacks. */
gboolean iso_record_takes_unit(const IsoRecord *record);
/* Whether a column of numbers was read as intervals, and with a rate would be read as samples. */
gboolean iso_record_takes_rate(const IsoRecord *record);
