/* Draws the latest stretch of a stream. */
#pragma once

#include <gtk/gtk.h>

#include "live/monitor.h"

#define ISO_TYPE_SWEEP_AREA (iso_sweep_area_get_type())
G_DECLARE_FINAL_TYPE(IsoSweepArea, iso_sweep_area, ISO, SWEEP_AREA, GtkDrawingArea)

/* Copies what fits the width. The monitor must outlive every later drawing. */
void iso_sweep_area_follow(IsoSweepArea *self, IsoMonitor *monitor);
/* What shows now. */
const IsoMonitorView *iso_sweep_area_get_view(IsoSweepArea *self);
