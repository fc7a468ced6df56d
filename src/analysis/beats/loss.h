/* The stretches of an excerpt in which no lead has a signal. */
#pragma once

#include "analysis/beats/excerpt.h"

/* Appends their IsoSpans, in any order. `beat_count` is that of the whole excerpt. */
void iso_loss_add_spans(const IsoExcerpt *excerpt, int beat_count, GArray *spans);
