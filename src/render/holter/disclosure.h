/* Full disclosure: every beat of one lead, in rows like lines of text. */
#pragma once

#include "analysis/episodes/holter.h"
#include "render/holter/frame.h"

typedef struct {
    guint channel;
    IsoTime start_us;
    IsoTime row_us;
    int rows;
} IsoDisclosure;

/* Fails only if the samples cannot be read. */
gboolean iso_disclosure_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoHolter *holter,
                             const IsoDisclosure *page, GError **error);

/* The time of the nearest place on the page. */
IsoTime iso_disclosure_time_at(const IsoChartFrame *frame, const IsoDisclosure *page, double x,
                               double y);
/* The part of a row that a span covers, without width if there is none. */
cairo_rectangle_t iso_disclosure_locate(const IsoChartFrame *frame, const IsoDisclosure *page,
                                        int row, IsoSpan span);
