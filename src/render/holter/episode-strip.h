/* A strip of ECG paper around an episode or a beat. */
#pragma once

#include "analysis/episodes/holter.h"
#include "render/paper/strip.h"

/* In millimetres. Of `strip` it takes speed, gain, filters and the size of text. A span that fits
 * is centred, and a longer one is shown from its onset; a bar above the traces marks it. */
gboolean iso_episode_strip_draw(cairo_t *cr, const IsoPalette *palette, const IsoHolter *holter,
                                IsoSpan span, IsoPaperStrip strip, cairo_rectangle_t area,
                                GError **error);
