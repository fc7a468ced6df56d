/* What the analysis and the file say about each beat. */
#include <glib/gi18n.h>

#include "render/paper/overlay.h"

/* Closer than this on average, letters give way to ticks for the beats that are not normal. */
#define LETTER_SPACING_EM 1.1
/* Three digits between two letters, so that the coupling interval of a premature beat shows. */
#define RR_SPACING_EM 2.3
#define RR_DIGIT_EM 0.5
#define WAVE_BAR_DROP_MM 9.0
#define WAVE_BAR_DROP_EM 6.0
/* Text keeps its size on screen, so it is this small only on magnified paper. */
#define MAGNIFIED_EM_MM 1.8
/* Slower paper has no room for the bounds of waves. */
#define MIN_WAVE_SPEED_MM_S 10

static double lane_middle(const IsoCanvas *canvas, int lane)
{
    return canvas->view->area.y + (lane + 0.5) * ISO_LANE_EM * canvas->view->em;
}

static gboolean is_crowded(const IsoCanvas *canvas, guint count)
{
    return count * LETTER_SPACING_EM * canvas->view->em > canvas->body.width;
}

static void draw_tick(const IsoCanvas *canvas, double x, int lane, IsoColour colour)
{
    double em = canvas->view->em;
    iso_fill_rectangle(canvas->cr,
                       (cairo_rectangle_t){x - canvas->hairline / 2,
                                           lane_middle(canvas, lane) - em / 2, canvas->hairline,
                                           em},
                       colour);
}

static void draw_ectopic_ticks(const IsoCanvas *canvas, const IsoBeat *beats, guint count)
{
    IsoTime pixel_us = iso_time_from_s(canvas->hairline / canvas->sheet->setup.speed_mm_s);
    IsoTime free_from_us = 0;
    for (guint i = 0; i < count; i++) {
        if (beats[i].label == ISO_BEAT_NORMAL || beats[i].time_us < free_from_us)
            continue;
        draw_tick(canvas, iso_sheet_x_at(canvas->sheet, beats[i].time_us), 0,
                  iso_palette_beat(canvas->palette, beats[i].label));
        free_from_us = beats[i].time_us + pixel_us;
    }
}

static void draw_letter(const IsoCanvas *canvas, const IsoBeat *beat)
{
    double em = canvas->view->em;
    IsoLabelStyle style = {.size = em,
                           .colour = iso_palette_beat(canvas->palette, beat->label),
                           .align = ISO_ALIGN_CENTRE,
                           .bold = beat->label != ISO_BEAT_NORMAL,
                           .middle = TRUE};
    cairo_rectangle_t taken =
        iso_label_printf(canvas->cr, iso_sheet_x_at(canvas->sheet, beat->time_us),
                         lane_middle(canvas, 0), &style, "%c", beat->label);
    if (beat->origin == ISO_ORIGIN_READER) {
        double y = lane_middle(canvas, 0) + 0.55 * em;
        iso_stroke_line(canvas->cr, taken.x, y, taken.x + taken.width, y, canvas->hairline,
                        style.colour);
    }
}

static void draw_interval(const IsoCanvas *canvas, IsoTime from_us, IsoTime to_us)
{
    double em = canvas->view->em;
    double left = fmax(canvas->body.x, iso_sheet_x_at(canvas->sheet, from_us));
    double right = fmin(canvas->body.x + canvas->body.width, iso_sheet_x_at(canvas->sheet, to_us));
    double interval_ms = round((double)(to_us - from_us) / ISO_MILLISECOND);
    double further_digits = fmax(0, floor(log10(interval_ms)) - 2);
    /* Across noise or a gap beats may be missing, so the distance is no RR interval. */
    if (right - left < (RR_SPACING_EM + further_digits * RR_DIGIT_EM) * em ||
        iso_spans_overlap(canvas->view->rhythm->unreadable, from_us, to_us))
        return;
    IsoLabelStyle style = {.size = 0.85 * em,
                           .colour = canvas->palette->dim_text,
                           .align = ISO_ALIGN_CENTRE,
                           .middle = TRUE};
    iso_label_printf(canvas->cr, (left + right) / 2, lane_middle(canvas, 0), &style, "%.0f",
                     interval_ms);
}

static void draw_lane_name(const IsoCanvas *canvas, int lane, IsoColour colour, const char *name)
{
    const IsoSheetView *view = canvas->view;
    IsoLabelStyle style = {.size = 0.8 * view->em,
                           .colour = colour,
                           .middle = TRUE,
                           .max_width = canvas->body.x - view->area.x - view->em / 2,
                           .max_lines = 1};
    iso_label_draw(canvas->cr, view->area.x + view->em / 2, lane_middle(canvas, lane), &style,
                   name);
}

void iso_overlay_beats(const IsoCanvas *canvas)
{
    const IsoRhythm *rhythm = canvas->view->rhythm;
    if (!rhythm || !rhythm->beats || rhythm->beats->len == 0)
        return;

    IsoOverlays overlays = canvas->sheet->setup.overlays;
    const IsoBeat *beats = &g_array_index(rhythm->beats, IsoBeat, 0);
    guint first = iso_beats_lower_bound(rhythm->beats, canvas->span.start_us);
    guint end = MAX(first, iso_beats_lower_bound(rhythm->beats, canvas->span.end_us));
    if (is_crowded(canvas, end - first)) {
        if (overlays & ISO_OVERLAY_BEATS)
            draw_ectopic_ticks(canvas, beats + first, end - first);
        return;
    }
    for (guint i = first; i < end && (overlays & ISO_OVERLAY_BEATS); i++)
        draw_letter(canvas, &beats[i]);
    if (overlays & ISO_OVERLAY_RR) {
        draw_lane_name(canvas, 0, canvas->palette->dim_text, _("RR ms"));
        for (guint i = MAX(first, 1); i <= end && i < rhythm->beats->len; i++)
            draw_interval(canvas, beats[i - 1].time_us, beats[i].time_us);
    }
}

/* Texts go below the lane, where they cannot hide the symbols beside them. */
static double draw_annotation_text(const IsoCanvas *canvas, double x, const char *text)
{
    double em = canvas->view->em;
    IsoLabelStyle style = {.size = 0.9 * em,
                           .colour = canvas->palette->other_trace,
                           .max_width = 20 * em,
                           .max_lines = 1,
                           .backing = iso_colour_fade(canvas->palette->paper, 0.8)};
    cairo_rectangle_t taken = iso_label_draw(canvas->cr, x, canvas->body.y, &style, text);
    return taken.x + taken.width + em;
}

void iso_overlay_annotations(const IsoCanvas *canvas)
{
    const IsoAnnotationSet *set = canvas->view->annotations;
    if (!set)
        return;

    IsoLabelStyle style = {.size = 0.9 * canvas->view->em,
                           .colour = canvas->palette->other_trace,
                           .align = ISO_ALIGN_CENTRE,
                           .middle = TRUE};
    draw_lane_name(canvas, 1, style.colour, set->name);
    guint first = iso_annotation_set_lower_bound(set, canvas->span.start_us);
    guint end = MAX(first, iso_annotation_set_lower_bound(set, canvas->span.end_us));
    gboolean crowded = is_crowded(canvas, (end - first) / 2);
    double tick_free_from = -INFINITY;
    double text_free_from = -INFINITY;
    for (guint i = first; i < end; i++) {
        const IsoAnnotation *item = &g_array_index(set->items, IsoAnnotation, i);
        double x = iso_sheet_x_at(canvas->sheet, item->time_us);
        if (!crowded) {
            iso_label_draw(canvas->cr, x, lane_middle(canvas, 1), &style,
                           iso_annotation_set_symbol(set, item->code));
        } else if (x >= tick_free_from && iso_code_to_beat_class(item->code) != ISO_BEAT_NORMAL) {
            draw_tick(canvas, x, 1, style.colour);
            tick_free_from = x + canvas->hairline;
        }
        if (item->text && item->text[0] && x >= text_free_from)
            text_free_from = draw_annotation_text(canvas, x, item->text);
    }
}

void iso_overlay_pacemaker_spikes(const IsoCanvas *canvas)
{
    const GPtrArray *sets = canvas->sheet->record->annotation_sets;
    double size = 0.3 * canvas->view->em;
    for (guint s = 0; s < sets->len; s++) {
        const IsoAnnotationSet *set = sets->pdata[s];
        double free_from = -INFINITY;
        guint end = iso_annotation_set_lower_bound(set, canvas->span.end_us);
        for (guint i = iso_annotation_set_lower_bound(set, canvas->span.start_us); i < end; i++) {
            const IsoAnnotation *item = &g_array_index(set->items, IsoAnnotation, i);
            if (item->code != ISO_CODE_PACER_SPIKE)
                continue;
            double x = iso_sheet_x_at(canvas->sheet, item->time_us);
            if (x < free_from)
                continue;
            cairo_move_to(canvas->cr, x - size, canvas->body.y);
            cairo_rel_line_to(canvas->cr, 2 * size, 0);
            cairo_rel_line_to(canvas->cr, -size, 2.5 * size);
            cairo_close_path(canvas->cr);
            free_from = x + size;
        }
    }
    iso_set_colour(canvas->cr, iso_palette_beat(canvas->palette, ISO_BEAT_UNKNOWN));
    cairo_fill(canvas->cr);
}

/* A bar well below the trace, as strokes across it would pass for pacemaker spikes. Where the
 * paper is magnified, faint lines lead from its ends up to the trace. */
static void draw_wave(const IsoCanvas *canvas, const IsoCell *cell, const IsoWave *wave)
{
    const IsoSheet *sheet = canvas->sheet;
    IsoTime ends_us[] = {MAX(wave->onset_us, cell->span.start_us),
                         MIN(wave->offset_us, cell->span.end_us)};
    if (ends_us[0] >= ends_us[1])
        return;

    double em = canvas->view->em;
    IsoColour colour = canvas->palette->waves[wave->kind];
    double y = cell->baseline_mm +
               fmin(fmin(WAVE_BAR_DROP_MM, WAVE_BAR_DROP_EM * em), 0.35 * cell->pitch_mm);
    double left = iso_sheet_x_at(sheet, ends_us[0]);
    iso_fill_rectangle(
        canvas->cr,
        (cairo_rectangle_t){left, y, iso_sheet_x_at(sheet, ends_us[1]) - left, 0.2 * em},
        iso_colour_fade(colour, 0.75));
    for (int end = 0; end < 2 && em < MAGNIFIED_EM_MM; end++) {
        double top = iso_cell_y_at(cell, iso_cell_value_at(cell, ends_us[end]));
        if (isfinite(top) && ends_us[end] == (end == 0 ? wave->onset_us : wave->offset_us))
            iso_fill_rectangle(
                canvas->cr,
                (cairo_rectangle_t){iso_sheet_x_at(sheet, ends_us[end]) - canvas->hairline / 2, top,
                                    canvas->hairline, y - top},
                iso_colour_fade(colour, 0.5));
    }
}

void iso_overlay_waves(const IsoCanvas *canvas)
{
    const IsoSheet *sheet = canvas->sheet;
    const IsoStrip *strip = canvas->view->strip;
    gboolean all_leads = (sheet->setup.overlays & ISO_OVERLAY_ALL_WAVES) != 0;
    if (!strip || sheet->setup.speed_mm_s < MIN_WAVE_SPEED_MM_S ||
        !(all_leads || (sheet->setup.overlays & ISO_OVERLAY_WAVES)))
        return;

    const IsoCell *rhythm_cell = iso_sheet_get_rhythm_cell(sheet);
    for (guint c = 0; c < sheet->cells->len; c++) {
        const IsoCell *cell = &g_array_index(sheet->cells, IsoCell, c);
        if (!all_leads && (rhythm_cell ? cell != rhythm_cell : cell->channel->lead != ISO_LEAD_II))
            continue;
        for (guint i = 0; i < strip->waves->len; i++) {
            const IsoWave *wave = &g_array_index(strip->waves, IsoWave, i);
            if (wave->channel == cell->place.channel)
                draw_wave(canvas, cell, wave);
        }
    }
}
