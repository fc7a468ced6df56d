/* Two points in one channel, and the time, rate and voltage between them. */
#pragma once

#include "render/paper/sheet-draw.h"

typedef struct {
    IsoTime times_us[2]; /* in either order */
    double values[2];    /* in the channel's unit */
    gboolean marching;   /* its width is repeated across the sheet */
} IsoCaliper;

IsoCaliper iso_caliper_from_mark(const IsoMark *mark);
/* Switching the baseline filter moves a trace by its offset. Calipers that this has left more than
 * a row away from it come back, with their reading unchanged. */
void iso_caliper_keep_near_trace(IsoCaliper *caliper, const IsoCell *cell);
/* "812 ms · 74 bpm · 0.35 mV", translated. The height is the later point's over the earlier one's;
 * an uncalibrated channel has none. */
char *iso_caliper_describe(const IsoCaliper *caliper, const IsoChannel *channel,
                           gboolean upside_down);
/* Where the bar that joins the legs lies: above them if the view has room. */
double iso_caliper_get_bar_y(const IsoSheetView *view, const IsoCell *cell,
                             const IsoCaliper *caliper);
void iso_caliper_draw(cairo_t *cr, const IsoSheet *sheet, const IsoSheetView *view,
                      const IsoCell *cell, const IsoCaliper *caliper);
