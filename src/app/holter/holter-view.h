/* The Holter view: the trend above, and below it one section beside a preview of the place. */
#pragma once

#include "app/holter/episode-list.h"
#include "app/holter/template-grid.h"

#define ISO_TYPE_HOLTER_VIEW (iso_holter_view_get_type())
G_DECLARE_FINAL_TYPE(IsoHolterView, iso_holter_view, ISO, HOLTER_VIEW, AdwBin)

GtkWidget *iso_holter_view_new(IsoDocument *document);
/* The view if the window has made it for its document, else NULL. */
IsoHolterView *iso_holter_view_peek(IsoDocument *document);

IsoEpisodeList *iso_holter_view_get_episodes(IsoHolterView *self);
IsoTemplateGrid *iso_holter_view_get_templates(IsoHolterView *self);

/* "episodes", "templates", "disclosure" (with a signal), "intervals" or "hours". */
void iso_holter_view_show_section(IsoHolterView *self, const char *name);
const char *iso_holter_view_get_section(IsoHolterView *self);
void iso_holter_view_show_thresholds(IsoHolterView *self);
/* Visits the next (+1) or previous (-1) episode, as soon as the episodes are known. */
void iso_holter_view_step_episode(IsoHolterView *self, int direction);
