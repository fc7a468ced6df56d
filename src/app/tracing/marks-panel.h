/* The Marks panel: every beat and mark, to filter, visit, change and delete. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define ISO_TYPE_MARKS_PANEL (iso_marks_panel_get_type())
G_DECLARE_FINAL_TYPE(IsoMarksPanel, iso_marks_panel, ISO, MARKS_PANEL, AdwBin)

GtkWidget *iso_marks_panel_new(IsoDocument *document);
void iso_marks_panel_show_bookmarks(IsoMarksPanel *self);
