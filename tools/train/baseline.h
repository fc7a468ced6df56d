/* The classifier that ours is compared with: a 5-10-4 perceptron on five wave durations. */
#pragma once

#include "tally.h"

/* Trains it on `taught`, and scores it on `tested`. Both take their beats from our detector. */
gboolean baseline_score(const GPtrArray *taught, const GPtrArray *tested, gboolean list,
                        Tally *tally, GError **error);
