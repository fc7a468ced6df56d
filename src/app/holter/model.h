/* What the parts of the Holter view share: the summary, which follows every edit in the background,
 * and the place that the reader is looking at.
 *
 * Signals, without arguments:
 *   "changed"  there is another summary
 *   "moved"    the place or the episode in view changed */
#pragma once

#include "analysis/episodes/summary.h"
#include "app/document.h"

#define ISO_TYPE_HOLTER_MODEL (iso_holter_model_get_type())
G_DECLARE_FINAL_TYPE(IsoHolterModel, iso_holter_model, ISO, HOLTER_MODEL, GObject)

IsoHolterModel *iso_holter_model_new(IsoDocument *document);
IsoDocument *iso_holter_model_get_document(IsoHolterModel *self);

/* NULL without beats, or after a failure. It holds until "changed". */
const IsoHolterSummary *iso_holter_model_get_summary(IsoHolterModel *self);
/* Why there is no summary; NULL while one is on its way. */
const char *iso_holter_model_get_problem(IsoHolterModel *self);

IsoTime iso_holter_model_get_place(IsoHolterModel *self);
/* The index of the beat at the place, or -1. */
int iso_holter_model_get_beat(IsoHolterModel *self);
/* The episode being visited, within the summary; NULL if none is. */
const IsoEpisode *iso_holter_model_get_episode(IsoHolterModel *self);

/* All three also bring the tracing there. */
void iso_holter_model_go_to(IsoHolterModel *self, IsoTime time_us);
void iso_holter_model_go_to_beat(IsoHolterModel *self, guint beat);
void iso_holter_model_visit(IsoHolterModel *self, const IsoEpisode *episode);
