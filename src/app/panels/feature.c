/* The Patient, Report and File panels. */
#include "app/feature.h"

#include <glib/gi18n.h>

#include "app/panels/file-panel.h"
#include "app/panels/patient-panel.h"
#include "app/panels/report-edits.h"
#include "app/panels/report-panel.h"

static const IsoPage PANELS[] = {
    {"patient", N_("Patient"), "<Control>1", 1, .create = iso_patient_panel_new},
    {"report", N_("Report"), "<Control>3", 3, .create = iso_report_panel_new},
    {"file", N_("File"), "<Control>4", 4, .create = iso_file_panel_new},
    {NULL},
};

static const IsoCommand COMMANDS[] = {
    {"add-statement", N_("Add Statement…"), "<Control><Shift>Return", ISO_MENU_EDIT, 1,
     .activate = iso_ask_add_statement},
    {"confirm", N_("Confirm Report…"), "<Control>Return", ISO_MENU_EDIT, 1,
     .activate = iso_ask_confirm_report, .enabled = iso_can_confirm_report,
     .issues_patient_data = TRUE},
    {NULL},
};

const IsoFeature iso_feature_panels = {.panels = PANELS, .commands = COMMANDS};
