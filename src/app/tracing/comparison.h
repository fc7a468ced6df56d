/* The window that compares the open ECG with another of the same patient. */
#pragma once

#include "app/window.h"

#define ISO_TYPE_COMPARISON (iso_comparison_get_type())
G_DECLARE_FINAL_TYPE(IsoComparison, iso_comparison, ISO, COMPARISON, AdwWindow)

/* It starts with the latest earlier recording in the folder, and closes with the document. */
void iso_comparison_show(IsoWindow *window);
