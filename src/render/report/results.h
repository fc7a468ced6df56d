/* The measurements and statements above the tracing of a report. */
#pragma once

#include "render/report/compose.h"

#define ISO_RESULTS_HEIGHT_MM 33.5

/* Returns the paragraphs that found no room, for iso_results_add_pages(). */
GPtrArray *iso_results_draw(cairo_t *cr, const IsoReportContents *contents, cairo_rectangle_t area);
void iso_results_add_pages(IsoPages *pages, const GPtrArray *paragraphs);
