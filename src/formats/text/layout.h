/* How a text is laid out as a table, found from its first lines. */
#pragma once

#include "formats/text/cell.h"

typedef struct {
    char separator;
    guint columns;
    GArray *kinds;    /* IsoCellKind of each column; missing where the first lines do not show */
    GArray *preamble; /* IsoSlice: the lines before the first row of values */
    IsoLines body;    /* from that row on */
} IsoLayout;

/* Fills a zeroed layout. ISO_ERROR_UNRECOGNISED if the text is no table of numbers. */
gboolean iso_layout_find(IsoLayout *layout, GBytes *text, GError **error);
void iso_layout_clear(IsoLayout *layout);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoLayout, iso_layout_clear)
