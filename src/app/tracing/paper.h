/* The widget that shows a document on ECG paper. It emits "changed", without arguments and never
 * during layout, once what it shows or what is placed on it has changed. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"
#include "render/paper/viewport.h"

#define ISO_TYPE_PAPER (iso_paper_get_type())
G_DECLARE_FINAL_TYPE(IsoPaper, iso_paper, ISO, PAPER, GtkWidget)

IsoPaper *iso_paper_new(IsoDocument *document);
IsoDocument *iso_paper_get_document(IsoPaper *self);

/* Call iso_paper_moved() after changing it. */
IsoViewport *iso_paper_get_viewport(IsoPaper *self);
void iso_paper_moved(IsoPaper *self);
/* A millimetre of the paper becomes one of the screen; FALSE fits the window. */
void iso_paper_use_true_size(IsoPaper *self, gboolean true_size);
/* NULL when the samples cannot be read. It holds until the paper moves or changes. */
const IsoSheet *iso_paper_get_sheet(IsoPaper *self);
/* Why there is no sheet, or what it still waits for; else NULL. */
const char *iso_paper_get_notice(IsoPaper *self);

const IsoPaperSetup *iso_paper_get_setup(IsoPaper *self);
void iso_paper_set_channel(IsoPaper *self, guint channel, gboolean hidden, gboolean inverted);
/* The set of the file that is shown beside our beats; may be NULL. */
const IsoAnnotationSet *iso_paper_get_annotations(IsoPaper *self);
void iso_paper_set_annotations(IsoPaper *self, const IsoAnnotationSet *set);

/* The lead that keys act on: the one last clicked, at first the rhythm lead. NULL without any. */
const IsoCell *iso_paper_get_chosen_cell(IsoPaper *self);
void iso_paper_choose_cell(IsoPaper *self, const IsoCell *cell);
/* Moves the choice by so many leads, and the calipers and the view with it. */
void iso_paper_step_cell(IsoPaper *self, int step);

/* Whether any of the span is in view. A key must not act on what has been scrolled out of sight. */
gboolean iso_paper_shows(IsoPaper *self, IsoSpan span);
/* ISO_NO_CURSOR unless it is in view. */
IsoTime iso_paper_get_cursor_in_view(IsoPaper *self);
/* Scrolls to the time without changing the zoom, and puts the cursor there. */
void iso_paper_move_cursor(IsoPaper *self, IsoTime time_us);
