/* Gaps, noise, and what the reader has marked. */
#include <glib/gi18n.h>

#include "render/paper/caliper.h"
#include "render/paper/overlay.h"

#define MARK_LANES 3
#define MARK_TEXT_EM 24

static void shade_spans(const IsoCanvas *canvas, const GArray *spans, const GArray *except,
                        const char *name)
{
    double em = canvas->view->em;
    IsoLabelStyle style = {
        .size = 0.9 * em, .colour = canvas->palette->dim_text, .align = ISO_ALIGN_CENTRE};
    double free_from = -INFINITY;
    for (guint i = 0; spans && i < spans->len; i++) {
        IsoSpan span = g_array_index(spans, IsoSpan, i);
        if (span.end_us <= canvas->span.start_us || span.start_us >= canvas->span.end_us)
            continue;
        double left = iso_sheet_x_at(canvas->sheet, MAX(span.start_us, canvas->span.start_us));
        double right = iso_sheet_x_at(canvas->sheet, MIN(span.end_us, canvas->span.end_us));
        if (right <= free_from)
            continue;
        left = fmax(left, free_from);
        free_from = fmax(right, left + canvas->hairline);
        iso_fill_rectangle(
            canvas->cr,
            (cairo_rectangle_t){left, canvas->body.y, free_from - left, canvas->body.height},
            canvas->palette->shade);
        if (right - left > 6 * em && !iso_spans_overlap(except, span.start_us, span.end_us))
            iso_label_draw(canvas->cr, (left + right) / 2, canvas->body.y + 0.3 * em, &style, name);
    }
}

void iso_overlay_gaps_and_noise(const IsoCanvas *canvas)
{
    const GArray *gaps = canvas->sheet->record->gaps;
    const IsoRhythm *rhythm = canvas->view->rhythm;
    if (rhythm && (canvas->sheet->setup.overlays & ISO_OVERLAY_NOISE))
        shade_spans(canvas, rhythm->unreadable, gaps, _("Unreadable"));
    shade_spans(canvas, gaps, NULL, _("Not recorded"));
}

static void draw_kept_caliper(const IsoCanvas *canvas, const IsoMark *mark)
{
    for (guint i = 0; i < canvas->sheet->cells->len; i++) {
        const IsoCell *cell = &g_array_index(canvas->sheet->cells, IsoCell, i);
        gboolean starts_inside =
            mark->span.start_us >= cell->span.start_us && mark->span.start_us < cell->span.end_us;
        if ((int)cell->place.channel == mark->channel &&
            (starts_inside || cell->place.columns == 1)) {
            IsoCaliper caliper = iso_caliper_from_mark(mark);
            iso_caliper_keep_near_trace(&caliper, cell);
            iso_caliper_draw(canvas->cr, canvas->sheet, canvas->view, cell, &caliper);
        }
    }
}

/* Marks stack upwards from the foot of the traces where their texts would collide. */
static void draw_flag(const IsoCanvas *canvas, const IsoMark *mark, double *free_from)
{
    double em = canvas->view->em;
    double left = fmax(canvas->body.x, iso_sheet_x_at(canvas->sheet, mark->span.start_us));
    double right = iso_sheet_x_at(canvas->sheet, MIN(mark->span.end_us, canvas->span.end_us));
    int lane = 0;
    while (lane < MARK_LANES && free_from[lane] > left)
        lane++;

    IsoColour colour = canvas->palette->accent;
    double foot = canvas->body.y + canvas->body.height - (lane % MARK_LANES) * ISO_LANE_EM * em;
    iso_stroke_line(canvas->cr, left, foot, left, foot - ISO_LANE_EM * em, canvas->hairline,
                    colour);
    if (right > left)
        iso_stroke_line(canvas->cr, left, foot, right, foot, 2 * canvas->view->line_width, colour);
    if (lane == MARK_LANES)
        return;

    g_autofree char *text = g_strconcat(
        mark->kind == ISO_MARK_BOOKMARK ? "★ " : "",
        mark->text && mark->text[0] ? mark->text : iso_mark_kind_name(mark->kind), NULL);
    IsoLabelStyle style = {.size = 0.9 * em,
                           .colour = colour,
                           .middle = TRUE,
                           .max_width = MARK_TEXT_EM * em,
                           .max_lines = 1,
                           .backing = iso_colour_fade(canvas->palette->paper, 0.8)};
    double width = iso_label_measure(canvas->cr, &style, text).width;
    double x = fmin(left + 0.4 * em, canvas->body.x + canvas->body.width - width);
    iso_label_draw(canvas->cr, x, foot - ISO_LANE_EM * em / 2, &style, text);
    free_from[lane] = fmax(right, x + width + em / 2);
}

gboolean iso_mark_is_drawn(const IsoMark *mark)
{
    return mark->kind == ISO_MARK_NOTE || mark->kind == ISO_MARK_RHYTHM ||
           mark->kind == ISO_MARK_NOISE || mark->kind == ISO_MARK_CALIPER ||
           mark->kind == ISO_MARK_BOOKMARK;
}

void iso_overlay_marks(const IsoCanvas *canvas)
{
    if (!(canvas->sheet->setup.overlays & ISO_OVERLAY_MARKS))
        return;

    const GPtrArray *marks = canvas->sheet->record->review->marks;
    double free_from[MARK_LANES] = {-INFINITY, -INFINITY, -INFINITY};
    for (guint i = 0; i < marks->len; i++) {
        const IsoMark *mark = marks->pdata[i];
        if (mark->span.start_us >= canvas->span.end_us ||
            MAX(mark->span.start_us, mark->span.end_us) < canvas->span.start_us)
            continue;
        if (mark->kind == ISO_MARK_CALIPER)
            draw_kept_caliper(canvas, mark);
        else if (iso_mark_is_drawn(mark))
            draw_flag(canvas, mark, free_from);
    }
}
