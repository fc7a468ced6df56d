/* The templates as cards, and the edits of those that are selected. Each is one step of undo. */
#pragma once

#include <adwaita.h>

#include "app/holter/model.h"

#define ISO_TYPE_TEMPLATE_GRID (iso_template_grid_get_type())
G_DECLARE_FINAL_TYPE(IsoTemplateGrid, iso_template_grid, ISO, TEMPLATE_GRID, AdwBin)

IsoTemplateGrid *iso_template_grid_new(IsoHolterModel *model);
guint iso_template_grid_count_selected(IsoTemplateGrid *self);

/* These need a selection. `label` is an IsoBeatClass, or 0 for artefacts that are no beats. */
void iso_template_grid_relabel(IsoTemplateGrid *self, char label);
/* The merged template has the class of the largest. */
void iso_template_grid_merge(IsoTemplateGrid *self);
void iso_template_grid_split(IsoTemplateGrid *self);
/* Goes to the next (+1) or previous (-1) beat of the first selected template, round the ends. */
void iso_template_grid_step(IsoTemplateGrid *self, int direction);
