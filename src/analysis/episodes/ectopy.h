/* Episodes that the order of the beats' classes defines. */
#pragma once

#include "analysis/episodes/episode.h"
#include "analysis/episodes/rr-series.h"

/* Adds couplets, runs, bigeminy and trigeminy. `af` holds the sorted IsoSpans of fibrillation, in
 * which an early narrow beat means nothing. */
void iso_find_ectopic_episodes(const IsoRrSeries *intervals, const IsoLimits *limits,
                               const GArray *af, GArray *episodes);
