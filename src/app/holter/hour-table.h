/* The hourly table. Its first row is the whole recording, and any other leads to its hour. */
#pragma once

#include <adwaita.h>

#include "app/holter/model.h"

#define ISO_TYPE_HOUR_TABLE (iso_hour_table_get_type())
G_DECLARE_FINAL_TYPE(IsoHourTable, iso_hour_table, ISO, HOUR_TABLE, AdwBin)

GtkWidget *iso_hour_table_new(IsoHolterModel *model);
