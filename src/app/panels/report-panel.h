/* The statements of the report: accepted, changed, dropped, added to and confirmed. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define ISO_TYPE_REPORT_PANEL (iso_report_panel_get_type())
G_DECLARE_FINAL_TYPE(IsoReportPanel, iso_report_panel, ISO, REPORT_PANEL, AdwBin)

GtkWidget *iso_report_panel_new(IsoDocument *document);
