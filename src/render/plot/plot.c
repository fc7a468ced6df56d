#include "render/plot/plot.h"

/* In em. */
#define RIGHT_MARGIN 1.2
#define TEXT_LINE 1.5
#define HAIRLINE 0.08
#define PEN 0.11
#define SMALL_TEXT 0.9
#define ROOM_FOR_X_TICK 5.0
#define ROOM_FOR_Y_TICK 1.8

cairo_rectangle_t iso_plot_get_body(const IsoPlot *plot)
{
    double left = ISO_PLOT_LEFT_EM * plot->em;
    double top = (plot->y.title ? TEXT_LINE + 0.3 : 0.6) * plot->em;
    double bottom = (plot->x.title ? 2 : 1) * TEXT_LINE * plot->em;
    cairo_rectangle_t body = {plot->area.x + left, plot->area.y + top,
                              MAX(plot->area.width - left - RIGHT_MARGIN * plot->em, plot->em),
                              MAX(plot->area.height - top - bottom, plot->em)};
    if (plot->square)
        body.width = body.height = MIN(body.width, body.height);
    return body;
}

double iso_plot_x_of(const IsoPlot *plot, double value)
{
    cairo_rectangle_t body = iso_plot_get_body(plot);
    return body.x + body.width * iso_axis_share_of(&plot->x, value);
}

double iso_plot_y_of(const IsoPlot *plot, double value)
{
    cairo_rectangle_t body = iso_plot_get_body(plot);
    return body.y + body.height * (1 - iso_axis_share_of(&plot->y, value));
}

double iso_plot_value_at_x(const IsoPlot *plot, double x)
{
    cairo_rectangle_t body = iso_plot_get_body(plot);
    return iso_axis_value_at(&plot->x, (x - body.x) / body.width);
}

double iso_plot_value_at_y(const IsoPlot *plot, double y)
{
    cairo_rectangle_t body = iso_plot_get_body(plot);
    return iso_axis_value_at(&plot->y, 1 - (y - body.y) / body.height);
}

void iso_plot_draw_axes(cairo_t *cr, const IsoPlot *plot)
{
    const IsoPalette *palette = plot->palette;
    cairo_rectangle_t body = iso_plot_get_body(plot);
    double em = plot->em;
    double right = body.x + body.width;
    double bottom = body.y + body.height;
    IsoColour faint = iso_colour_fade(palette->rule, 0.35);
    IsoLabelStyle below = {SMALL_TEXT * em, palette->dim_text, ISO_ALIGN_CENTRE};
    IsoLabelStyle beside = {SMALL_TEXT * em, palette->dim_text, ISO_ALIGN_RIGHT, .middle = TRUE};
    g_autoptr(GArray) xs = iso_axis_list_ticks(&plot->x, (int)(body.width / em / ROOM_FOR_X_TICK));
    g_autoptr(GArray) ys = iso_axis_list_ticks(&plot->y, (int)(body.height / em / ROOM_FOR_Y_TICK));

    for (guint i = 0; i < xs->len; i++) {
        const IsoTick *tick = &g_array_index(xs, IsoTick, i);
        double x = iso_plot_x_of(plot, tick->value);
        double half = iso_label_measure(cr, &below, tick->text).width / 2;
        iso_stroke_line(cr, x, body.y, x, bottom, HAIRLINE * em, faint);
        iso_label_draw(cr, MIN(x, right + RIGHT_MARGIN * em - half), bottom + 0.25 * em, &below,
                       tick->text);
    }
    for (guint i = 0; i < ys->len; i++) {
        const IsoTick *tick = &g_array_index(ys, IsoTick, i);
        double y = iso_plot_y_of(plot, tick->value);
        iso_stroke_line(cr, body.x, y, right, y, HAIRLINE * em, faint);
        iso_label_draw(cr, body.x - 0.4 * em, y, &beside, tick->text);
    }
    iso_stroke_line(cr, body.x, bottom, right, bottom, HAIRLINE * em, palette->rule);
    iso_stroke_line(cr, body.x, body.y, body.x, bottom, HAIRLINE * em, palette->rule);

    if (plot->x.title)
        iso_label_draw(cr, body.x + body.width / 2, bottom + TEXT_LINE * em, &below, plot->x.title);
    if (plot->y.title) {
        IsoLabelStyle heading = {em, palette->text, .bold = TRUE, .max_lines = 1,
                                 .max_width = plot->area.x + plot->area.width - body.x};
        iso_label_draw(cr, body.x, plot->area.y + 0.1 * em, &heading, plot->y.title);
    }
}

static void begin_clipped(cairo_t *cr, const IsoPlot *plot, IsoColour colour)
{
    cairo_rectangle_t body = iso_plot_get_body(plot);
    cairo_save(cr);
    cairo_new_path(cr);
    cairo_rectangle(cr, body.x, body.y, body.width, body.height);
    cairo_clip(cr);
    iso_set_colour(cr, colour);
}

/* Cairo's coordinates overflow far outside the page. */
static void line_to(cairo_t *cr, const IsoPlot *plot, double x, double y)
{
    const double far = 1e5;
    cairo_line_to(cr, fmax(-far, fmin(far, iso_plot_x_of(plot, x))),
                  fmax(-far, fmin(far, iso_plot_y_of(plot, y))));
}

void iso_plot_draw_line(cairo_t *cr, const IsoPlot *plot, const double *xs, const double *ys,
                        gsize count, IsoColour colour)
{
    begin_clipped(cr, plot, colour);
    for (gsize i = 0; i < count; i++) {
        if (isnan(xs[i] + ys[i]))
            cairo_new_sub_path(cr);
        else
            line_to(cr, plot, xs[i], ys[i]);
    }
    cairo_set_line_width(cr, PEN * plot->em);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
    cairo_stroke(cr);
    cairo_restore(cr);
}

void iso_plot_draw_band(cairo_t *cr, const IsoPlot *plot, const double *xs, const double *lows,
                        const double *highs, gsize count, IsoColour colour)
{
    begin_clipped(cr, plot, colour);
    for (gsize first = 0, end; first < count; first = end + 1) {
        cairo_new_sub_path(cr);
        for (end = first; end < count && !isnan(xs[end] + lows[end] + highs[end]); end++)
            line_to(cr, plot, xs[end], highs[end]);
        for (gsize i = end; i-- > first;)
            line_to(cr, plot, xs[i], lows[i]);
    }
    cairo_fill(cr);
    cairo_restore(cr);
}

void iso_plot_draw_points(cairo_t *cr, const IsoPlot *plot, const double *xs, const double *ys,
                          gsize count, double radius_em, IsoColour colour)
{
    begin_clipped(cr, plot, colour);
    for (gsize i = 0; i < count; i++) {
        if (!isfinite(xs[i] + ys[i]))
            continue;
        cairo_arc(cr, iso_plot_x_of(plot, xs[i]), iso_plot_y_of(plot, ys[i]), radius_em * plot->em,
                  0, 2 * G_PI);
        cairo_fill(cr);
    }
    cairo_restore(cr);
}

void iso_plot_draw_box(cairo_t *cr, const IsoPlot *plot, double x0, double x1, double y0, double y1,
                       IsoColour colour)
{
    if (isnan(x0) || isnan(x1) || isnan(y0) || isnan(y1) || MAX(x0, x1) < plot->x.low ||
        MIN(x0, x1) > plot->x.high || MAX(y0, y1) < plot->y.low || MIN(y0, y1) > plot->y.high)
        return;

    double left = iso_plot_x_of(plot, MAX(MIN(x0, x1), plot->x.low));
    double right = iso_plot_x_of(plot, MIN(MAX(x0, x1), plot->x.high));
    double top = iso_plot_y_of(plot, MIN(MAX(y0, y1), plot->y.high));
    double bottom = iso_plot_y_of(plot, MAX(MIN(y0, y1), plot->y.low));
    double least = HAIRLINE * plot->em;
    cairo_rectangle_t box = {left, top, MAX(right - left, least), MAX(bottom - top, least)};
    iso_fill_rectangle(cr, box, colour);
}

void iso_plot_draw_legend(cairo_t *cr, const IsoPlot *plot, const char *const *names,
                          const IsoColour *colours, gsize count)
{
    cairo_rectangle_t body = iso_plot_get_body(plot);
    double x = body.x + body.width;

    for (gsize i = count; i-- > 0;) {
        IsoLabelStyle style = {SMALL_TEXT * plot->em, colours[i], ISO_ALIGN_RIGHT, .bold = TRUE};
        x = iso_label_draw(cr, x, plot->area.y + 0.2 * plot->em, &style, names[i]).x - plot->em;
    }
}
