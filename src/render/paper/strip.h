/* One call that draws a piece of a record on paper, for reports and for views of other kinds. */
#pragma once

#include "render/paper/sheet-draw.h"

/* Zeroed members take the defaults that are named. */
typedef struct {
    const IsoRecord *record;
    const IsoRhythm *rhythm; /* for beat letters, RR intervals and noise; none */
    IsoTime start_us;        /* the width of the area decides where it ends */
    guint max_leads;         /* the ECG leads that show rhythm best; 2 */
    double speed_mm_s;       /* 25 */
    double gain_mm_mv;       /* 10 */
    IsoDisplayFilters filters;
    double em_mm;        /* the size of text; ISO_PRINT_EM_MM */
    IsoOverlays omitted; /* of the default overlays; none */
} IsoPaperStrip;

/* User units must be millimetres. The area holds the pulses, the letters above and the times,
 * speed and gain below: allow 12 mm of width and 13 mm of height for them, and 15 mm or
 * more for each lead. Fails only if the samples cannot be read. */
gboolean iso_paper_strip_draw(cairo_t *cr, const IsoPalette *palette, const IsoPaperStrip *strip,
                              cairo_rectangle_t area, GError **error);
/* The time that an area of this width shows. */
IsoTime iso_paper_strip_get_duration(const IsoPaperStrip *strip, double width_mm);
