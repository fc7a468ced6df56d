/* The few shapes that all beats of a record fall into, however long it is. */
#pragma once

#include "analysis/beats/shape.h"

/* As many as a reader can look through. */
#define ISO_MAX_TEMPLATES 24

typedef struct IsoTemplates IsoTemplates;

IsoTemplates *iso_templates_new(void);
void iso_templates_free(IsoTemplates *templates);

/* Takes in a group of beats of one class, whose leads were scaled by `gains`, and rescales it.
 * Returns their provisional template; their times must move by `lag` ticks to line up with it. */
int iso_templates_add(IsoTemplates *templates, IsoMeanShape *group, const float *gains, char label,
                      float *lag);
/* Joins templates that are alike, numbers them from the commonest, and gives each IsoBeat its
 * final template and the time of that template's main deflection. */
void iso_templates_finish(IsoTemplates *templates, GArray *beats);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoTemplates, iso_templates_free)
