/* Two documents side by side: their tracings, median beats and measurements. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

typedef struct {
    IsoDocument *open;
    IsoDocument *other;
} IsoDocumentPair;

/* Lengths are pixels. */
int iso_comparison_get_least_height(const IsoDocumentPair *pair);
void iso_comparison_draw_tracings(cairo_t *cr, const IsoDocumentPair *pair, int width, int height);
void iso_comparison_draw_medians(cairo_t *cr, const IsoDocumentPair *pair, int width, int height);
/* Each measurement of both, and the change from the earlier to the later. */
GtkWidget *iso_comparison_make_table(const IsoDocumentPair *pair);
