/* All that is known of the patient and the recording, to be corrected. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define ISO_TYPE_PATIENT_PANEL (iso_patient_panel_get_type())
G_DECLARE_FINAL_TYPE(IsoPatientPanel, iso_patient_panel, ISO, PATIENT_PANEL, AdwBin)

GtkWidget *iso_patient_panel_new(IsoDocument *document);
