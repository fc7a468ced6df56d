/* Where the reader is looking, shared by all views of a document and never stored with it.
 *
 * Signals, all without arguments:
 *   "moved"              the visible span changed
 *   "selection-changed"  the selected span or the cursor changed
 *   "reveal"             bring the cursor into view */
#pragma once

#include <glib-object.h>

#include "record/time.h"

#define ISO_TYPE_VIEW_STATE (iso_view_state_get_type())
G_DECLARE_FINAL_TYPE(IsoViewState, iso_view_state, ISO, VIEW_STATE, GObject)

#define ISO_NO_CURSOR ((IsoTime)-1)

IsoViewState *iso_view_state_new(void);

/* The tracing sets this as it scrolls. */
IsoSpan iso_view_state_get_visible(IsoViewState *self);
void iso_view_state_set_visible(IsoViewState *self, IsoSpan span);

/* Empty when nothing is selected. */
IsoSpan iso_view_state_get_selection(IsoViewState *self);
void iso_view_state_set_selection(IsoViewState *self, IsoSpan span);

/* The beat or place that keys act on. */
IsoTime iso_view_state_get_cursor(IsoViewState *self);
void iso_view_state_set_cursor(IsoViewState *self, IsoTime time_us);
/* Sets the cursor and asks the tracing to scroll there. */
void iso_view_state_reveal(IsoViewState *self, IsoTime time_us);
