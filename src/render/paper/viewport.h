/* Which part of a record a window shows, and how large. A square of the paper is always square:
 * zooming in magnifies the sheet, and zooming out past the fitted size slows the paper. */
#pragma once

#include "render/paper/sheet-draw.h"

typedef struct {
    /* Set by iso_viewport_configure(). */
    double width_px, height_px;
    IsoTime duration_us;
    IsoPaperSetup setup; /* as chosen */
    guint rows[2];       /* of the chosen layout, and stacked */
    gboolean has_annotation_lane;

    double zoom_px_mm;      /* 0 fits the window */
    double compression;     /* the chosen speed over the true one; from 1 */
    IsoTime start_us;       /* at the left edge of the traces */
    IsoTime sheet_start_us; /* a magnified sheet begins before that */
    double top_mm;
} IsoViewport;

/* Keeps the place and the zoom. A zeroed viewport starts fitted, at the first sample. */
void iso_viewport_configure(IsoViewport *viewport, const IsoRecord *record,
                            const IsoPaperSetup *setup, gboolean has_annotation_lane,
                            double width_px, double height_px);

double iso_viewport_get_px_per_mm(const IsoViewport *viewport);
/* The time that the width of the traces holds, which may be more than the record has. */
IsoTime iso_viewport_get_page_us(const IsoViewport *viewport);
double iso_viewport_get_page_height_mm(const IsoViewport *viewport);
double iso_viewport_get_sheet_height_mm(const IsoViewport *viewport);
gboolean iso_viewport_scrolls_vertically(const IsoViewport *viewport);
IsoSpan iso_viewport_get_visible(const IsoViewport *viewport);
IsoTime iso_viewport_time_at(const IsoViewport *viewport, double x_px);

/* The sheet to draw. The request points to `setup`, which is filled too. */
IsoSheetRequest iso_viewport_get_request(const IsoViewport *viewport, IsoPaperSetup *setup);
/* The window on that sheet: its area, text size and pen. */
IsoSheetView iso_viewport_get_view(const IsoViewport *viewport);

void iso_viewport_scroll_to(IsoViewport *viewport, IsoTime start_us, double top_mm);
/* A factor above 1 zooms in. The point stays where it is. */
void iso_viewport_zoom(IsoViewport *viewport, double factor, double x_px, double y_px);
/* At the chosen speed; 0 fits the window. */
void iso_viewport_set_zoom(IsoViewport *viewport, double px_per_mm);
void iso_viewport_show_all(IsoViewport *viewport);
/* Scrolls the time to the middle unless it is well in view. */
void iso_viewport_reveal(IsoViewport *viewport, IsoTime time_us);
