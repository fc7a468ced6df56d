/* The table of a folder's recordings, and the way through them. It covers the window while it
 * shows. */
#pragma once

#include "app/window.h"

#define ISO_TYPE_WORKLIST (iso_worklist_get_type())
G_DECLARE_FINAL_TYPE(IsoWorklist, iso_worklist, ISO, WORKLIST, GtkBox)

/* The window's own, made at the first call. */
IsoWorklist *iso_worklist_of(IsoWindow *window);

void iso_worklist_show_folder(IsoWorklist *self, const char *folder);
/* Shows or hides it; without a folder yet, it lists that of the open file. */
void iso_worklist_toggle(IsoWorklist *self);
/* Opens the next (1) or previous (-1) recording as the list is sorted and filtered. */
void iso_worklist_step(IsoWorklist *self, int step);
/* The file has failed to open or lacks a rate, so steps pass over it until it has opened. */
void iso_worklist_note_refusal(IsoWindow *window, const char *path);
