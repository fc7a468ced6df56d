#include "render/paper/caliper.h"

#include <glib/gi18n.h>

/* Intervals of 6 to 600 a minute, which covers flutter waves, may be cycles. */
#define SHORTEST_CYCLE_MS 100
#define LONGEST_CYCLE_MS 10000
#define LEG_EM 2.2
#define MIN_MARCH_STEP_EM 0.5

IsoCaliper iso_caliper_from_mark(const IsoMark *mark)
{
    return (IsoCaliper){{mark->span.start_us, mark->span.end_us},
                        {mark->values[0], mark->values[1]}};
}

void iso_caliper_keep_near_trace(IsoCaliper *caliper, const IsoCell *cell)
{
    double shift = NAN;
    for (int leg = 1; leg >= 0; leg--) {
        double away = iso_cell_value_at(cell, caliper->times_us[leg]) - caliper->values[leg];
        if (fabs(away * cell->mm_per_unit) <= cell->pitch_mm)
            return;
        shift = isfinite(away) ? away : shift;
    }
    for (int leg = 0; leg < 2 && isfinite(shift); leg++)
        caliper->values[leg] += shift;
}

char *iso_caliper_describe(const IsoCaliper *caliper, const IsoChannel *channel,
                           gboolean upside_down)
{
    double signed_ms = (double)(caliper->times_us[1] - caliper->times_us[0]) / ISO_MILLISECOND;
    double interval_ms = fabs(signed_ms);
    GString *text = g_string_new(NULL);
    if (interval_ms > LONGEST_CYCLE_MS)
        g_string_printf(text, _("%.1f s"), interval_ms / 1000);
    else if (interval_ms >= SHORTEST_CYCLE_MS)
        g_string_printf(text, _("%.0f ms · %.0f bpm"), interval_ms, 60000 / interval_ms);
    else
        g_string_printf(text, _("%.0f ms"), interval_ms);

    double height = caliper->values[1] - caliper->values[0];
    if ((signed_ms < 0) != (upside_down != FALSE))
        height = -height;
    if (iso_channel_is_voltage(channel) && channel->kind != ISO_SIGNAL_OTHER)
        g_string_append_printf(text, " · %.2f mV", round(height * 100) / 100 + 0.0);
    else if (channel->calibrated)
        g_string_append_printf(text, " · %.3g %s", height, channel->unit);
    return g_string_free(text, FALSE);
}

static void draw_march(cairo_t *cr, const IsoSheetView *view, double from, double step)
{
    if (step < MIN_MARCH_STEP_EM * view->em)
        return;

    cairo_rectangle_t body = iso_sheet_view_get_body(view);
    double first = from + ceil((body.x - from) / step) * step;
    double width = 0.7 * view->line_width;
    for (int i = 0; first + i * step < body.x + body.width; i++)
        iso_fill_rectangle(
            cr, (cairo_rectangle_t){first + i * step - width / 2, body.y, width, body.height},
            iso_colour_fade(view->palette->accent, 0.55));
}

double iso_caliper_get_bar_y(const IsoSheetView *view, const IsoCell *cell,
                             const IsoCaliper *caliper)
{
    double first = iso_cell_y_at(cell, caliper->values[0]);
    double second = iso_cell_y_at(cell, caliper->values[1]);
    double above = fmin(first, second) - LEG_EM * view->em;
    return above - 1.5 * view->em >= iso_sheet_view_get_body(view).y
               ? above
               : fmax(first, second) + LEG_EM * view->em;
}

void iso_caliper_draw(cairo_t *cr, const IsoSheet *sheet, const IsoSheetView *view,
                      const IsoCell *cell, const IsoCaliper *caliper)
{
    IsoColour colour = view->palette->accent;
    double em = view->em;
    double x[2];
    double y[2];
    for (int end = 0; end < 2; end++) {
        x[end] = iso_sheet_x_at(sheet, caliper->times_us[end]);
        y[end] = iso_cell_y_at(cell, caliper->values[end]);
    }
    if (caliper->marching)
        draw_march(cr, view, x[0], fabs(x[1] - x[0]));

    cairo_rectangle_t body = iso_sheet_view_get_body(view);
    if (fmax(x[0], x[1]) < body.x || fmin(x[0], x[1]) > body.x + body.width)
        return;
    double bar = iso_caliper_get_bar_y(view, cell, caliper);
    gboolean below = bar > y[0];
    for (int end = 0; end < 2; end++) {
        x[end] = CLAMP(x[end], body.x - body.width, body.x + 2 * body.width);
        iso_stroke_line(cr, x[end], bar, x[end], y[end] + (below ? -0.6 : 0.6) * em,
                        view->line_width, colour);
        iso_stroke_line(cr, x[end] - 0.4 * em, y[end], x[end] + 0.4 * em, y[end], view->line_width,
                        colour);
    }
    iso_stroke_line(cr, x[0], bar, x[1], bar, view->line_width, colour);

    g_autofree char *text = iso_caliper_describe(caliper, cell->channel, cell->mm_per_unit < 0);
    IsoLabelStyle style = {.size = em,
                           .colour = colour,
                           .align = ISO_ALIGN_CENTRE,
                           .bold = TRUE,
                           .middle = TRUE,
                           .backing = iso_colour_fade(view->palette->paper, 0.9)};
    double half = iso_label_measure(cr, &style, text).width / 2 + 0.3 * em;
    double middle = fmax(body.x + half, fmin((x[0] + x[1]) / 2, body.x + body.width - half));
    iso_label_draw(cr, middle, bar + (below ? 0.8 : -0.8) * em, &style, text);
}
