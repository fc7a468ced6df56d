/* A copy of the leads around one complex, whose size against other beats plays no part. */
#pragma once

#include "analysis/beats/envelope.h"
#include "analysis/beats/shape.h"

typedef struct {
    float weights[ISO_MAX_LEADS];
    float values[ISO_MAX_LEADS * ISO_SHAPE_STRIDE];
} IsoSnippet;

/* The QRS band, centred on the complex at `tick`. */
IsoShapeView iso_snippet_cut_band(IsoSnippet *snippet, const IsoEnvelope *envelope, int tick);
/* The signal less its trend, centred `delay` ticks after that complex. It cannot be slid. */
IsoShapeView iso_snippet_cut_wave(IsoSnippet *snippet, const IsoEnvelope *envelope, int tick,
                                  int delay);
/* The shape distance between the QRS bands of two complexes, lined up. */
float iso_snippet_compare_bands(const IsoEnvelope *envelope, int tick, int other);
