/* Which channel goes where on a sheet. */
#pragma once

#include "render/paper/setup.h"

typedef struct {
    guint channel;
    guint row;
    guint column;
    guint columns;    /* in its row, which they share equally */
    gboolean negated; /* aVR in the Cabrera order */
} IsoPlace;

/* IsoPlace by row, and in a row from the left. A hidden channel has none. */
GArray *iso_layout_arrange(const IsoRecord *record, const IsoPaperSetup *setup);
guint iso_layout_count_rows(const GArray *places);
/* Whether the record has enough standard leads for the layouts with columns. */
gboolean iso_layout_has_twelve_leads(const IsoRecord *record);
