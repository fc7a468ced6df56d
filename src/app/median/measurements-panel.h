/* The file's, the analysis's and the reader's values side by side, with the findings. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define ISO_TYPE_MEASUREMENTS_PANEL (iso_measurements_panel_get_type())
G_DECLARE_FINAL_TYPE(IsoMeasurementsPanel, iso_measurements_panel, ISO, MEASUREMENTS_PANEL, AdwBin)

GtkWidget *iso_measurements_panel_new(IsoDocument *document);
