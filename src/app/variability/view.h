/* The Variability view: it chooses the span, and keeps a survey of it up to date. */
#pragma once

#include "analysis/variability/survey.h"
#include "app/window.h"

#define ISO_VARIABILITY_PAGE "variability"

/* In the order of the view's list. */
typedef enum {
    ISO_EXTENT_RECORD,
    ISO_EXTENT_SELECTION,
    ISO_EXTENT_ONE_MINUTE, /* these two lie around the cursor */
    ISO_EXTENT_TWO_MINUTES,
} IsoExtent;

#define ISO_TYPE_VARIABILITY_VIEW (iso_variability_view_get_type())
G_DECLARE_FINAL_TYPE(IsoVariabilityView, iso_variability_view, ISO, VARIABILITY_VIEW, GtkBox)

GtkWidget *iso_variability_view_new(IsoDocument *document);
void iso_variability_view_set_extent(IsoVariabilityView *self, IsoExtent extent);
void iso_variability_view_edit_baselines(IsoVariabilityView *self);
void iso_variability_view_add_cuff(IsoVariabilityView *self);

/* The span, baselines and methods as the window's view shows them, for its report. */
IsoSurveyOptions iso_variability_get_options(IsoWindow *window);
