/* The page of full disclosure that holds the place in view. The record must have a channel. */
#pragma once

#include <adwaita.h>

#include "app/holter/model.h"

#define ISO_TYPE_DISCLOSURE_VIEW (iso_disclosure_view_get_type())
G_DECLARE_FINAL_TYPE(IsoDisclosureView, iso_disclosure_view, ISO, DISCLOSURE_VIEW, AdwBin)

GtkWidget *iso_disclosure_view_new(IsoHolterModel *model);
