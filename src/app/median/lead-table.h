/* The per-lead measurements, five columns at a time. */
#pragma once

#include <gtk/gtk.h>

#include "record/measurements.h"

#define ISO_TYPE_LEAD_TABLE (iso_lead_table_get_type())
G_DECLARE_FINAL_TYPE(IsoLeadTable, iso_lead_table, ISO, LEAD_TABLE, GtkBox)

/* Whether some of our leads have no voltages; it takes effect when they are next shown. */
void iso_lead_table_set_uncalibrated(IsoLeadTable *self, gboolean uncalibrated);
/* Either may be NULL. The table hides itself when neither has a lead. */
void iso_lead_table_show(IsoLeadTable *self, const IsoMeasurements *ours,
                         const IsoMeasurements *stored);
