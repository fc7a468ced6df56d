/* The dialog that measures the screen, so that a millimetre of paper can be a millimetre. */
#pragma once

#include <adwaita.h>

#include "app/tracing/paper.h"

#define ISO_TYPE_CALIBRATION (iso_calibration_get_type())
G_DECLARE_FINAL_TYPE(IsoCalibration, iso_calibration, ISO, CALIBRATION, AdwWindow)

/* Once applied, the paper is at its true size. */
void iso_calibration_show(IsoPaper *paper);
