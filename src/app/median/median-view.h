/* The Median beat view: the paper, and the controls of its layout and marks. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define ISO_TYPE_MEDIAN_VIEW (iso_median_view_get_type())
G_DECLARE_FINAL_TYPE(IsoMedianView, iso_median_view, ISO, MEDIAN_VIEW, AdwBin)

GtkWidget *iso_median_view_new(IsoDocument *document);

/* Why the document has no median beat to show; translated. */
const char *iso_median_describe_absence(IsoDocument *document);
