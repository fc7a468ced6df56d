/* The parts of iso_sheet_draw() that lie over and under the traces. */
#pragma once

#include "render/paper/sheet-draw.h"

/* The height of one line of letters in a margin, in em. */
#define ISO_LANE_EM 1.5

typedef struct {
    cairo_t *cr;
    const IsoSheet *sheet;
    const IsoSheetView *view;
    const IsoPalette *palette;
    cairo_rectangle_t body;
    IsoSpan span; /* in view */
    double hairline;
} IsoCanvas;

/* Class letters and RR intervals, in the first lane above the traces. */
void iso_overlay_beats(const IsoCanvas *canvas);
/* The file's set, in the second lane. */
void iso_overlay_annotations(const IsoCanvas *canvas);
/* Those that the device recorded, which a low-pass filter may have erased from the samples. */
void iso_overlay_pacemaker_spikes(const IsoCanvas *canvas);
void iso_overlay_waves(const IsoCanvas *canvas);
void iso_overlay_gaps_and_noise(const IsoCanvas *canvas);
void iso_overlay_marks(const IsoCanvas *canvas);
void iso_ruler_draw(const IsoCanvas *canvas);
