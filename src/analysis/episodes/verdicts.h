/* The reader's word on episodes: verdicts, and rhythms marked by hand. */
#pragma once

#include "analysis/episodes/episode.h"
#include "record/review.h"

/* Replaces the verdict on an episode in a derived review; ISO_VERDICT_OPEN takes it back. */
void iso_review_set_verdict(IsoReview *review, const IsoEpisode *episode, IsoVerdict verdict);

/* A new, sorted and disjoint GArray of IsoSpan: where the reader rejected this kind. */
GArray *iso_review_list_rejected(const IsoReview *review, IsoEpisodeKind kind);

/* Adds an episode for each rhythm mark that names one, and cuts what the marks overrule out of the
 * others: their own kind, and fibrillation wherever they name another atrial rhythm. */
void iso_episodes_apply_rhythm_marks(GArray *episodes, const IsoReview *review);

/* A verdict holds for the episodes of its kind that it covers for the most part, so it outlives an
 * edit that moves their ends. One that the reader marked needs a verdict of its own. */
void iso_episodes_apply_verdicts(GArray *episodes, const IsoReview *review);
