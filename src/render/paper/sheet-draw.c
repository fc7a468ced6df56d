#include "render/paper/sheet-draw.h"

#include "render/paper/grid.h"
#include "render/paper/overlay.h"
#include "render/paper/trace.h"

#define GUTTER_EM 4.0
#define PULSE_S 0.2
/* Leaves room for its feet. */
#define MAX_PULSE_SHARE_OF_GUTTER 0.75
/* Pulses that are nearer to each other run together into a ladder. */
#define PULSE_CLEARANCE_MM 2.0
#define SMALLEST_LEGEND_EM 0.75
/* Half the height of the stroke at which one lead gives way to the next. */
#define LEAD_CHANGE_MM 3.0
#define NAME_RISE_IN_ROW 0.4
#define MAX_NAME_RISE_EM 7.0
/* Enough to read a name over a trace, and still to follow the trace. */
#define NAME_BACKING_OPACITY 0.65
#define BACKING_OPACITY 0.8

IsoMargins iso_sheet_get_margins(double em, gboolean has_annotation_lane)
{
    double lane = ISO_LANE_EM * em;
    return (IsoMargins){GUTTER_EM * em, has_annotation_lane ? 2 * lane : lane, 2 * lane};
}

static IsoMargins get_margins(const IsoSheetView *view)
{
    return iso_sheet_get_margins(view->em, view->annotations != NULL);
}

cairo_rectangle_t iso_sheet_view_get_body(const IsoSheetView *view)
{
    IsoMargins margins = get_margins(view);
    return (cairo_rectangle_t){view->area.x + margins.left, view->area.y + margins.top,
                               view->area.width - margins.left,
                               view->area.height - margins.top - margins.bottom};
}

IsoSpan iso_sheet_view_get_span(const IsoSheetView *view, const IsoSheet *sheet)
{
    cairo_rectangle_t body = iso_sheet_view_get_body(view);
    IsoTime end_us = MIN(sheet->span.end_us, sheet->record->duration_us);
    return (IsoSpan){MAX(sheet->span.start_us, iso_sheet_time_at(sheet, body.x)),
                     MIN(end_us, iso_sheet_time_at(sheet, body.x + body.width))};
}

static void clip_to(cairo_t *cr, cairo_rectangle_t area)
{
    /* Clips on whole pixels cost nothing, and others a mask. */
    if (iso_draws_pixels(cr)) {
        cairo_user_to_device(cr, &area.x, &area.y);
        cairo_user_to_device_distance(cr, &area.width, &area.height);
        area = (cairo_rectangle_t){round(area.x), round(area.y),
                                   round(area.x + area.width) - round(area.x),
                                   round(area.y + area.height) - round(area.y)};
        cairo_device_to_user(cr, &area.x, &area.y);
        cairo_device_to_user_distance(cr, &area.width, &area.height);
    }
    cairo_rectangle(cr, area.x, area.y, area.width, area.height);
    cairo_clip(cr);
}

static gboolean is_in_view(const IsoCanvas *canvas, const IsoCell *cell)
{
    /* A trace may reach well into the rows beside its own. */
    double reach = 3 * cell->pitch_mm;
    return cell->span.end_us > canvas->span.start_us && cell->span.start_us < canvas->span.end_us &&
           cell->baseline_mm > canvas->body.y - reach &&
           cell->baseline_mm < canvas->body.y + canvas->body.height + reach;
}

static void draw_trace(const IsoCanvas *canvas, const IsoCell *cell)
{
    const IsoSheet *sheet = canvas->sheet;
    cairo_t *cr = canvas->cr;
    double left = iso_sheet_x_at(sheet, cell->span.start_us);
    double right = iso_sheet_x_at(sheet, cell->span.end_us);
    /* An envelope in full ink is a black wall. */
    gboolean recedes =
        !cell->samples || (!cell->true_scale && cell->channel->kind != ISO_SIGNAL_ECG);
    cairo_save(cr);
    clip_to(cr, (cairo_rectangle_t){left, canvas->view->area.y, right - left,
                                    canvas->view->area.height});
    iso_trace_draw(cr, &(IsoTrace){
                           .values = cell->series.values,
                           .count = cell->series.count,
                           .x = iso_sheet_x_at(sheet, iso_time_from_s(cell->series.start_s)),
                           .step = cell->series.step_s * sheet->setup.speed_mm_s,
                           .baseline = iso_cell_y_at(cell, 0),
                           .gain = cell->mm_per_unit,
                           .line_width = canvas->view->line_width,
                           .colour = recedes ? canvas->palette->dim_text : canvas->palette->trace,
                       });
    cairo_restore(cr);

    /* Two strokes with a break at the baseline cannot pass for a pacemaker spike. */
    for (int side = -1; side <= 1 && cell->place.column > 0; side += 2)
        iso_stroke_line(cr, left, cell->baseline_mm + side * LEAD_CHANGE_MM / 2, left,
                        cell->baseline_mm + side * LEAD_CHANGE_MM * 1.5, canvas->hairline,
                        canvas->palette->dim_text);
}

static void draw_name(const IsoCanvas *canvas, const IsoCell *cell)
{
    const IsoSheet *sheet = canvas->sheet;
    double em = canvas->view->em;
    double x = fmax(canvas->body.x, iso_sheet_x_at(sheet, cell->span.start_us)) + 0.4 * em;
    double rise = fmin(NAME_RISE_IN_ROW * cell->pitch_mm,
                       cell->true_scale ? MAX_NAME_RISE_EM * em : INFINITY);
    double y = cell->baseline_mm - rise;
    IsoColour backing = iso_colour_fade(canvas->palette->paper, NAME_BACKING_OPACITY);
    IsoLabelStyle style = {.size = 1.1 * em,
                           .colour = canvas->palette->text,
                           .bold = TRUE,
                           .middle = TRUE,
                           .backing = backing};
    if (cell == canvas->view->chosen) {
        style.colour = canvas->palette->accent;
        style.backing = iso_colour_fade(style.colour, 0.18);
    }
    g_autofree char *name = iso_cell_format_name(cell);
    cairo_rectangle_t taken = iso_label_draw(canvas->cr, x, y, &style, name);

    g_autofree char *remark = iso_cell_describe_scale(sheet, cell);
    if (!remark)
        return;
    gboolean plain = cell->channel->calibrated && !cell->true_scale;
    style = (IsoLabelStyle){.size = 0.9 * em,
                            .colour = plain ? canvas->palette->dim_text : canvas->palette->warning,
                            .middle = TRUE,
                            .backing = backing};
    iso_label_draw(canvas->cr, taken.x + taken.width + 0.6 * em, y, &style, remark);
}

static void draw_pulses(const IsoCanvas *canvas)
{
    const IsoSheet *sheet = canvas->sheet;
    double gutter = canvas->body.x - canvas->view->area.x;
    double width = PULSE_S * sheet->setup.speed_mm_s;
    while (width > MAX_PULSE_SHARE_OF_GUTTER * gutter)
        width /= 2;

    double free_from_mm = -INFINITY;
    for (guint i = 0; i < sheet->cells->len; i++) {
        const IsoCell *cell = &g_array_index(sheet->cells, IsoCell, i);
        if (!cell->true_scale || cell->baseline_mm - sheet->setup.gain_mm_mv < free_from_mm)
            continue;
        free_from_mm = cell->baseline_mm + PULSE_CLEARANCE_MM;
        /* Its falling edge lies on a heavy line of a sheet that is not scrolled. */
        double x = canvas->body.x - width - fmin(ISO_GRID_MAJOR_MM, (gutter - width) / 2);
        iso_calibration_pulse_draw(canvas->cr, canvas->palette->trace, x, cell->baseline_mm, width,
                                   sheet->setup.gain_mm_mv, canvas->view->line_width);
    }
}

static void draw_legend(const IsoCanvas *canvas)
{
    const IsoSheetView *view = canvas->view;
    g_autofree char *legend = iso_sheet_describe(canvas->sheet, !view->excerpt);

    double y = view->area.y + view->area.height - ISO_LANE_EM * view->em / 2;
    IsoLabelStyle style = {.size = view->em,
                           .colour = canvas->palette->text,
                           .middle = TRUE,
                           .max_width = view->area.width - view->em,
                           .backing =
                               iso_colour_fade(canvas->palette->paper, NAME_BACKING_OPACITY)};
    double smallest = SMALLEST_LEGEND_EM * view->em;
    cairo_rectangle_t taken =
        iso_label_draw_fitted(canvas->cr, view->area.x + view->em / 2, y, style, smallest, legend);
    style.max_width -= taken.width + view->em;
    if (view->caption && style.max_width > view->em) {
        style.align = ISO_ALIGN_RIGHT;
        style.bold = TRUE;
        iso_label_draw_fitted(canvas->cr, view->area.x + view->area.width - view->em / 2, y, style,
                              smallest, view->caption);
    }
}

static void draw_body(const IsoCanvas *canvas)
{
    const GArray *cells = canvas->sheet->cells;
    cairo_rectangle_t body = canvas->body;
    cairo_save(canvas->cr);
    clip_to(canvas->cr, (cairo_rectangle_t){body.x, canvas->view->area.y, body.width,
                                            canvas->view->area.height});
    iso_overlay_gaps_and_noise(canvas);
    iso_overlay_waves(canvas);
    for (guint i = 0; i < cells->len; i++) {
        const IsoCell *cell = &g_array_index(cells, IsoCell, i);
        if (is_in_view(canvas, cell))
            draw_trace(canvas, cell);
    }
    for (guint i = 0; i < cells->len; i++) {
        const IsoCell *cell = &g_array_index(cells, IsoCell, i);
        if (is_in_view(canvas, cell))
            draw_name(canvas, cell);
    }
    iso_overlay_marks(canvas);
    cairo_restore(canvas->cr);
}

static void pale_margins(const IsoCanvas *canvas)
{
    cairo_rectangle_t area = canvas->view->area;
    IsoMargins margins = get_margins(canvas->view);
    IsoColour backing = iso_colour_fade(canvas->palette->paper, BACKING_OPACITY);
    iso_fill_rectangle(canvas->cr, (cairo_rectangle_t){area.x, area.y, area.width, margins.top},
                       backing);
    iso_fill_rectangle(canvas->cr,
                       (cairo_rectangle_t){area.x, area.y + area.height - margins.bottom,
                                           area.width, margins.bottom},
                       backing);
}

static void draw_margins(const IsoCanvas *canvas)
{
    iso_overlay_beats(canvas);
    iso_overlay_annotations(canvas);
    iso_overlay_pacemaker_spikes(canvas);
    iso_ruler_draw(canvas);
    draw_legend(canvas);
}

void iso_sheet_draw(cairo_t *cr, const IsoSheet *sheet, const IsoSheetView *view)
{
    IsoCanvas canvas = {cr,
                        sheet,
                        view,
                        view->palette,
                        iso_sheet_view_get_body(view),
                        iso_sheet_view_get_span(view, sheet),
                        0.7 * view->line_width};
    cairo_save(cr);
    clip_to(cr, view->area);
    /* The lines are fixed to the record's time, so they scroll with the trace. */
    iso_grid_draw(cr, view->palette, view->area, fmod(iso_sheet_x_at(sheet, 0), ISO_GRID_MAJOR_MM),
                  0);
    /* Rows that scroll pass under the margins. Otherwise a peak that reaches one keeps its ink. */
    gboolean scrolls = canvas.body.height + 1 < sheet->height_mm;
    if (!scrolls)
        pale_margins(&canvas);
    draw_pulses(&canvas);
    draw_body(&canvas);
    if (scrolls)
        pale_margins(&canvas);
    draw_margins(&canvas);
    cairo_restore(cr);
}

void iso_sheet_draw_in(cairo_t *cr, const IsoSheet *sheet, IsoSheetView *view,
                       cairo_rectangle_t area)
{
    IsoMargins margins = get_margins(view);
    view->area = (cairo_rectangle_t){-margins.left, -margins.top, area.width, area.height};
    cairo_save(cr);
    cairo_translate(cr, area.x + margins.left, area.y + margins.top);
    iso_sheet_draw(cr, sheet, view);
    cairo_restore(cr);
}
