/* The episodes, to be visited and judged one after another. */
#pragma once

#include <adwaita.h>

#include "app/holter/model.h"

#define ISO_TYPE_EPISODE_LIST (iso_episode_list_get_type())
G_DECLARE_FINAL_TYPE(IsoEpisodeList, iso_episode_list, ISO, EPISODE_LIST, AdwBin)

IsoEpisodeList *iso_episode_list_new(IsoHolterModel *model);

/* Visits the next (+1) or the previous (-1) of those listed; FALSE if there is none. */
gboolean iso_episode_list_step(IsoEpisodeList *self, int direction);
/* Gives the episode in view a verdict; the same verdict again takes it back. TRUE if it now has
 * one, so that the reader is done with it. */
gboolean iso_episode_list_judge(IsoEpisodeList *self, IsoVerdict verdict);
