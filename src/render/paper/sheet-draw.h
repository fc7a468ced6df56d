/* Draws a sheet: paper, traces, names, pulses, overlays, times, and speed, gain and filters. */
#pragma once

#include "analysis/waves/measure.h"
#include "render/paper/label.h"
#include "render/paper/sheet.h"

/* Of the text on a printed sheet. */
#define ISO_PRINT_EM_MM 2.8

/* Around the traces: pulses at the left, beats above, times and the legend below. */
typedef struct {
    double left, top, bottom;
} IsoMargins;

/* A window on a sheet, in the sheet's millimetres. The margins stay at its edges wherever it is. */
typedef struct {
    const IsoPalette *palette;
    cairo_rectangle_t area; /* margins included */
    double em;              /* the size of text */
    double line_width;
    gboolean excerpt;    /* shows a few leads by design, so the legend does not list the others */
    const char *caption; /* beside the legend; it and all below may be NULL */
    const IsoRhythm *rhythm;
    const IsoStrip *strip;
    const IsoCell *chosen;               /* its name stands out */
    const IsoAnnotationSet *annotations; /* a file's set, shown in a lane of its own */
} IsoSheetView;

/* In the unit of `em`. */
IsoMargins iso_sheet_get_margins(double em, gboolean has_annotation_lane);
/* The area without the margins. */
cairo_rectangle_t iso_sheet_view_get_body(const IsoSheetView *view);
/* The time that the body shows, within the sheet and the record. */
IsoSpan iso_sheet_view_get_span(const IsoSheetView *view, const IsoSheet *sheet);

/* Verdicts on episodes, cuff readings and wave bounds belong to other views. */
gboolean iso_mark_is_drawn(const IsoMark *mark);

/* User space must be the sheet's. */
void iso_sheet_draw(cairo_t *cr, const IsoSheet *sheet, const IsoSheetView *view);
/* The whole sheet with its top left margin at the corner of `area`, in a user space of
 * millimetres. Sets the view's area. */
void iso_sheet_draw_in(cairo_t *cr, const IsoSheet *sheet, IsoSheetView *view,
                       cairo_rectangle_t area);
