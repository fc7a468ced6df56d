/* One field of the Patient panel: checked as it is typed, and edited through the document. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

#define ISO_TYPE_FIELD_ROW (iso_field_row_get_type())
G_DECLARE_FINAL_TYPE(IsoFieldRow, iso_field_row, ISO, FIELD_ROW, GtkGrid)

GtkWidget *iso_field_row_new(IsoDocument *document, IsoField field);
