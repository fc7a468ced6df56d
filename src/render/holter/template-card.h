/* A template's name and count, over its beats superimposed. */
#pragma once

#include "analysis/episodes/shapes.h"
#include "render/holter/frame.h"

/* Fails only if the samples cannot be read. */
gboolean iso_template_card_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoRecord *record,
                                const IsoTemplate *source, GError **error);
