#include "render/holter/episode-strip.h"

/* Wide enough to hold the QRS of the first and the last beat. */
#define MARGIN_US (150 * ISO_MILLISECOND)
#define BAR_MM 0.8

gboolean iso_episode_strip_draw(cairo_t *cr, const IsoPalette *palette, const IsoHolter *holter,
                                IsoSpan span, IsoPaperStrip strip, cairo_rectangle_t area,
                                GError **error)
{
    IsoTime shown_us = MAX(1, iso_paper_strip_get_duration(&strip, area.width));
    IsoTime spare_us = shown_us - (span.end_us - span.start_us);
    IsoTime lead_in_us = spare_us > 2 * MARGIN_US ? spare_us / 2 : shown_us / 5;

    strip.record = holter->record;
    strip.rhythm = &holter->intervals.rhythm;
    strip.start_us =
        MAX(0, MIN(span.start_us - lead_in_us, holter->record->duration_us - shown_us));
    if (!iso_paper_strip_draw(cr, palette, &strip, area, error))
        return FALSE;

    IsoSheetView view = {.area = area, .em = strip.em_mm > 0 ? strip.em_mm : ISO_PRINT_EM_MM};
    cairo_rectangle_t body = iso_sheet_view_get_body(&view);
    double from = (double)(span.start_us - MARGIN_US - strip.start_us) / (double)shown_us;
    double to = (double)(span.end_us + MARGIN_US - strip.start_us) / (double)shown_us;
    from = CLAMP(from, 0, 1);
    to = CLAMP(to, from, 1);

    cairo_rectangle_t bar = {body.x + from * body.width, body.y, (to - from) * body.width, BAR_MM};
    iso_fill_rectangle(cr, bar, palette->accent);
    bar.height = body.height;
    iso_fill_rectangle(cr, bar, iso_colour_fade(palette->accent, 0.06));
    return TRUE;
}
