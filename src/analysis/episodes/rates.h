/* Episodes that the length of the intervals alone defines. */
#pragma once

#include "analysis/episodes/episode.h"
#include "analysis/episodes/intervals.h"

/* Adds pauses, bradycardia and tachycardia. */
void iso_find_rate_episodes(const IsoIntervals *intervals, const IsoLimits *limits,
                            GArray *episodes);

/* Adds the ISO_EPISODE_SLOWEST or ISO_EPISODE_FASTEST stretch that avoids the sorted IsoSpans. */
void iso_find_extreme_rate(const IsoIntervals *intervals, IsoEpisodeKind kind,
                           const GArray *avoided, GArray *episodes);
