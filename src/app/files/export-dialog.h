/* Chooses format, compression and part, and shows what the export will cost before it is written.
 */
#pragma once

#include "app/window.h"

#define ISO_TYPE_EXPORT_DIALOG (iso_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(IsoExportDialog, iso_export_dialog, ISO, EXPORT_DIALOG, AdwWindow)

void iso_export_dialog_present(IsoWindow *window, gboolean anonymise);
