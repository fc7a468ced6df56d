/* The paper of the Median beat view, on which marks are dragged and nudged. */
#pragma once

#include <gtk/gtk.h>

#include "app/median/mark-editor.h"

/* One press of a key or a button; a sample at 500 Hz. */
#define ISO_NUDGE_MS 2

#define ISO_TYPE_MEDIAN_CANVAS (iso_median_canvas_get_type())
G_DECLARE_FINAL_TYPE(IsoMedianCanvas, iso_median_canvas, ISO, MEDIAN_CANVAS, GtkDrawingArea)

typedef struct {
    gboolean superimposed;
    gboolean with_stored; /* the file's own median beat beneath ours */
    int emphasised;       /* the index of a lead, or -1 */
    int gain_steps;
} IsoMedianLook;

void iso_median_canvas_set_document(IsoMedianCanvas *self, IsoDocument *document);
void iso_median_canvas_set_look(IsoMedianCanvas *self, IsoMedianLook look);
