/* Episodes that the length of the intervals alone defines. */
#pragma once

#include "analysis/episodes/episode.h"
#include "analysis/episodes/rr-series.h"

/* Adds bradycardia and tachycardia. */
void iso_find_rate_episodes(const IsoRrSeries *intervals, const IsoLimits *limits,
                            GArray *episodes);

/* Adds the ISO_EPISODE_SLOWEST or ISO_EPISODE_FASTEST stretch that avoids the sorted IsoSpans. */
void iso_find_extreme_rate(const IsoRrSeries *intervals, IsoEpisodeKind kind, const GArray *avoided,
                           GArray *episodes);
