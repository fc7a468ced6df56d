/* What the file holds, what is wrong with it, and who changed its review. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define ISO_TYPE_FILE_PANEL (iso_file_panel_get_type())
G_DECLARE_FINAL_TYPE(IsoFilePanel, iso_file_panel, ISO, FILE_PANEL, AdwBin)

GtkWidget *iso_file_panel_new(IsoDocument *document);
