#include "render/paper/trace.h"

#include <stdlib.h>

#include "base/order.h"
#include "render/paper/raster.h"

/* Two columns for each device unit stay sharp on a screen of double density. */
#define COLUMNS_PER_UNIT 2
/* Cairo's fixed-point coordinates overflow not far past this. */
#define FARTHEST_DEVICE_UNITS 30000.0
/* A prime, so that the probes do not fall in step with the mains or an envelope's pairs. */
#define CENTRE_PROBES 251

typedef struct {
    const IsoTrace *trace;
    double reach; /* user units that no point may lie beyond the clip */
    double left, top, right, bottom;
    IsoPoint *points;
    gsize count;
} Outline;

static void add_point(Outline *outline, gsize index)
{
    const IsoTrace *trace = outline->trace;
    double x = trace->x + (double)index * trace->step;
    double y = trace->baseline - trace->values[index] * trace->gain;
    outline->points[outline->count++] =
        (IsoPoint){CLAMP(x, outline->left - outline->reach, outline->right + outline->reach),
                   CLAMP(y, outline->top - outline->reach, outline->bottom + outline->reach)};
}

/* Keeps the lowest and the highest value of a column, in their order. A column without a valid
 * value lifts the pen. */
static void add_column(Outline *outline, gsize from, gsize to)
{
    const float *values = outline->trace->values;
    gsize lowest = to;
    gsize highest = to;
    float low = INFINITY;
    float high = -INFINITY;
    for (gsize i = from; i < to; i++) {
        if (values[i] < low) {
            low = values[i];
            lowest = i;
        }
        if (values[i] > high) {
            high = values[i];
            highest = i;
        }
    }
    if (lowest == to || highest == to) {
        outline->points[outline->count++] = (IsoPoint){NAN, NAN};
        return;
    }
    add_point(outline, MIN(lowest, highest));
    if (lowest != highest)
        add_point(outline, MAX(lowest, highest));
}

static void stroke_points(cairo_t *cr, const IsoPoint *points, gsize count, double line_width)
{
    gboolean pen_down = FALSE;
    for (gsize i = 0; i < count; i++) {
        if (isnan(points[i].y)) {
            pen_down = FALSE;
            continue;
        }
        if (!pen_down)
            cairo_move_to(cr, points[i].x, points[i].y);
        cairo_line_to(cr, points[i].x, points[i].y);
        pen_down = TRUE;
    }
    cairo_set_line_width(cr, line_width);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_stroke(cr);
}

void iso_trace_draw(cairo_t *cr, const IsoTrace *trace)
{
    if (trace->count == 0 || !(trace->step > 0) || !isfinite(trace->gain + trace->baseline))
        return;

    double unit = iso_device_unit(cr);
    Outline outline = {.trace = trace, .reach = FARTHEST_DEVICE_UNITS * unit};
    cairo_clip_extents(cr, &outline.left, &outline.top, &outline.right, &outline.bottom);
    double count = (double)trace->count;
    gsize first = (gsize)fmax(0, fmin(count, floor((outline.left - trace->x) / trace->step) - 1));
    gsize end = (gsize)fmax(0, fmin(count, ceil((outline.right - trace->x) / trace->step) + 2));
    if (first >= end)
        return;

    gsize per_column = (gsize)fmax(1, fmin(count, unit / COLUMNS_PER_UNIT / trace->step));
    g_autofree IsoPoint *points = g_new(IsoPoint, 2 * ((end - first) / per_column + 1));
    outline.points = points;
    for (gsize from = first; from < end; from += per_column)
        add_column(&outline, from, MIN(from + per_column, end));

    cairo_save(cr);
    cairo_new_path(cr);
    iso_set_colour(cr, trace->colour);
    if (iso_draws_pixels(cr))
        iso_raster_stroke(cr, points, outline.count, trace->line_width);
    else
        stroke_points(cr, points, outline.count, trace->line_width);
    cairo_restore(cr);
}

double iso_trace_find_centre(const float *values, gsize count)
{
    gsize valid = 0;
    for (gsize i = 0; i < count; i++)
        valid += isfinite(values[i]) ? 1 : 0;

    float probes[CENTRE_PROBES];
    gsize taken = 0;
    gsize seen = 0;
    for (gsize i = 0; i < count && taken < CENTRE_PROBES; i++) {
        if (isfinite(values[i]) && seen++ * CENTRE_PROBES >= taken * valid)
            probes[taken++] = values[i];
    }
    if (taken == 0)
        return 0;
    iso_floats_sort(probes, taken);
    return probes[taken / 2];
}
