#include "render/median/plot.h"

#include <glib/gi18n.h>

#include "analysis/waves/names.h"
#include "render/median/frame.h"
#include "render/paper/grid.h"
#include "render/paper/label.h"
#include "render/paper/trace.h"

/* Blank on either side of a column's traces. */
#define GUTTER_MM 0.8
/* Clear of the voltage bar, which could be read as an I. */
#define NAME_INDENT_MM 3.0
#define LINE_MM (1.3 * ISO_TRACE_LINE_MM)
#define BACKGROUND_OPACITY 0.28

typedef struct {
    cairo_t *cr;
    const IsoPalette *palette;
    const IsoMedianPlot *plot;
    IsoMedianFrame frame;
} Painter;

static const IsoMedianLead *get_lead(const Painter *p, guint lead)
{
    return &g_array_index(p->plot->beat->leads, IsoMedianLead, lead);
}

static int column_of(const Painter *p, guint lead)
{
    return p->plot->superimposed ? 0 : (int)lead / p->frame.rows;
}

static void clip_to_column(const Painter *p, int column, double top, double height)
{
    cairo_rectangle(p->cr, p->frame.traces.x + column * p->frame.column_width + GUTTER_MM, top,
                    p->frame.column_width - 2 * GUTTER_MM, height);
    cairo_clip(p->cr);
}

static void draw_lead(const Painter *p, guint lead, double opacity, double line_width)
{
    const IsoMedianFrame *frame = &p->frame;
    const IsoMedianBeat *beat = p->plot->beat;
    int column = column_of(p, lead);
    IsoTrace own = {
        .values = get_lead(p, lead)->values_mv,
        .count = beat->length,
        .x = iso_median_frame_x(frame, column, 0),
        .step = frame->speed_mm_s / beat->rate_hz,
        .baseline = frame->baselines[(int)lead % frame->rows],
        .gain = frame->gain_mm_mv,
        .line_width = line_width,
        .colour = iso_colour_fade(p->palette->trace, opacity),
    };
    cairo_save(p->cr);
    clip_to_column(p, column, frame->traces.y, frame->traces.height);
    double level_mv = 0;
    IsoTrace other = own;
    other.values = iso_median_frame_other(frame, p->plot, lead, &level_mv);
    if (other.values) {
        other.count = p->plot->other->length;
        other.x = iso_median_frame_x(frame, column, frame->other_shift_ms);
        other.step = frame->speed_mm_s / p->plot->other->rate_hz;
        other.baseline += level_mv * frame->gain_mm_mv;
        other.colour = iso_colour_fade(p->palette->other_trace, opacity);
        iso_trace_draw(p->cr, &other);
    }
    iso_trace_draw(p->cr, &own);
    cairo_restore(p->cr);
}

static void name_lead(const Painter *p, guint lead)
{
    const IsoMedianFrame *frame = &p->frame;
    const IsoTypicalLead *state = p->plot->leads ? &p->plot->leads[lead] : NULL;
    IsoLabelStyle style = {.size = frame->em_mm,
                           .colour = p->palette->text,
                           .bold = TRUE,
                           .max_width = frame->column_width - NAME_INDENT_MM - GUTTER_MM,
                           .max_lines = 1};
    double x = frame->traces.x + column_of(p, lead) * frame->column_width + NAME_INDENT_MM;
    int row = (int)lead % frame->rows;
    double y = fmax(frame->tops[row], frame->baselines[row] - 4 * frame->em_mm);
    cairo_rectangle_t name = iso_label_draw(p->cr, x, y, &style, get_lead(p, lead)->name);

    if (!state || (state->quality == ISO_QUALITY_GOOD && state->calibrated))
        return;
    style.bold = FALSE;
    style.size *= 0.85;
    style.colour = p->palette->warning;
    iso_label_draw(p->cr, x, y + name.height, &style,
                   state->quality == ISO_QUALITY_FLAT ? _("flat")
                   : state->calibrated                ? _("noisy")
                                                      : _("not calibrated"));
}

static void draw_leads(const Painter *p)
{
    const IsoMedianPlot *plot = p->plot;
    int emphasised = -1;
    for (guint lead = 0; plot->superimposed && lead < plot->beat->leads->len; lead++) {
        if (get_lead(p, lead) == plot->emphasised)
            emphasised = (int)lead;
    }
    for (guint lead = 0; lead < plot->beat->leads->len; lead++) {
        if ((int)lead != emphasised)
            draw_lead(p, lead, emphasised < 0 ? 1 : BACKGROUND_OPACITY, LINE_MM);
        if (!plot->superimposed)
            name_lead(p, lead);
    }
    if (emphasised >= 0) {
        draw_lead(p, emphasised, 1, 1.5 * LINE_MM);
        name_lead(p, emphasised);
    }
}

/* Tints each wave's stretch and names it above the traces. */
static void draw_bands(const Painter *p, const double *bounds_ms, int column)
{
    static const struct {
        const char *name;
        IsoBound from;
        IsoBound to;
    } bands[ISO_WAVE_KIND_COUNT] = {
        {N_("P"), ISO_BOUND_P_ONSET, ISO_BOUND_P_END},
        {N_("QRS"), ISO_BOUND_QRS_ONSET, ISO_BOUND_QRS_END},
        {N_("ST-T"), ISO_BOUND_QRS_END, ISO_BOUND_T_END},
    };
    const IsoMedianFrame *frame = &p->frame;
    double height = 1.4 * frame->em_mm;
    for (int kind = 0; kind < ISO_WAVE_KIND_COUNT; kind++) {
        double left = iso_median_frame_x(frame, column, bounds_ms[bands[kind].from]);
        double right = iso_median_frame_x(frame, column, bounds_ms[bands[kind].to]);
        if (!(right > left))
            continue;
        cairo_rectangle_t band = {left, frame->traces.y - height, right - left, height};
        iso_fill_rectangle(p->cr, band, p->palette->paper);
        iso_fill_rectangle(p->cr, band, iso_colour_fade(p->palette->waves[kind], 0.22));
        IsoLabelStyle style = {.size = 0.8 * frame->em_mm,
                               .colour = p->palette->text,
                               .align = ISO_ALIGN_CENTRE,
                               .middle = TRUE};
        if (iso_label_measure(p->cr, &style, _(bands[kind].name)).width < band.width)
            iso_label_draw(p->cr, (left + right) / 2, band.y + height / 2, &style,
                           _(bands[kind].name));
    }
}

/* The analysis's marks are dashed and the reader's solid, so that colour is not the only sign. */
static void draw_mark(const Painter *p, const IsoMedianMarks *marks, IsoBound bound, int column)
{
    const IsoMedianFrame *frame = &p->frame;
    double x = iso_median_frame_x(frame, column, marks->bounds_ms[bound]);
    gboolean selected = marks->selected == (int)bound;
    IsoColour colour =
        marks->by_reader[bound] ? p->palette->accent : p->palette->waves[iso_bound_wave(bound)];
    double bottom = frame->traces.y + frame->traces.height;
    const double dashes[] = {1.6, 0.8};
    cairo_set_dash(p->cr, dashes, marks->by_reader[bound] ? 0 : G_N_ELEMENTS(dashes), 0);
    iso_stroke_line(p->cr, x, frame->traces.y - 1.4 * frame->em_mm, x, bottom,
                    (selected ? 2 : 1) * ISO_TRACE_LINE_MM, colour);
    if (!selected)
        return;
    double size = 0.5 * frame->em_mm;
    cairo_move_to(p->cr, x, bottom - 1.6 * size);
    cairo_line_to(p->cr, x + size, bottom);
    cairo_line_to(p->cr, x - size, bottom);
    iso_set_colour(p->cr, colour);
    cairo_fill(p->cr);
}

static void draw_marks(const Painter *p, const IsoMedianMarks *marks, cairo_rectangle_t area)
{
    for (int column = 0; column < p->frame.columns; column++) {
        cairo_save(p->cr);
        clip_to_column(p, column, area.y, area.height);
        draw_bands(p, marks->bounds_ms, column);
        for (int bound = 0; bound < ISO_BOUND_COUNT; bound++) {
            if (!isnan(marks->bounds_ms[bound]))
                draw_mark(p, marks, bound, column);
        }
        cairo_restore(p->cr);
    }
}

static guint count_calibrated(const IsoMedianPlot *plot)
{
    guint calibrated = 0;
    for (guint lead = 0; lead < plot->beat->leads->len; lead++)
        calibrated += !plot->leads || plot->leads[lead].calibrated;
    return calibrated;
}

/* 1 mV, or a round part of it where that would take more than half the height. */
static double choose_bar_mv(const IsoMedianFrame *frame)
{
    static const double heights_mv[] = {1, 0.5, 0.2, 0.1, 0.05};
    gsize i = 0;
    while (i + 1 < G_N_ELEMENTS(heights_mv) &&
           heights_mv[i] * frame->gain_mm_mv > frame->traces.height / 2)
        i++;
    return heights_mv[i];
}

/* It stands on a grid line at the left edge, above the words that name it. */
static void draw_bar(const Painter *p)
{
    const IsoMedianFrame *frame = &p->frame;
    double x = frame->traces.x + GUTTER_MM;
    double bottom =
        frame->traces.y + ISO_GRID_MAJOR_MM * floor(frame->traces.height / ISO_GRID_MAJOR_MM);
    double top = bottom - choose_bar_mv(frame) * frame->gain_mm_mv;
    iso_stroke_line(p->cr, x, top, x, bottom, 2 * LINE_MM, p->palette->trace);
    iso_stroke_line(p->cr, x - GUTTER_MM, top, x + GUTTER_MM, top, LINE_MM, p->palette->trace);
    iso_stroke_line(p->cr, x - GUTTER_MM, bottom, x + GUTTER_MM, bottom, LINE_MM,
                    p->palette->trace);
}

static char *describe_scale(const Painter *p)
{
    guint calibrated = count_calibrated(p->plot);
    if (calibrated == 0)
        return g_strdup_printf(_("%g mm/s, not calibrated"), p->frame.speed_mm_s);
    g_autofree char *bar = g_strdup_printf(_("Bar %g mV"), choose_bar_mv(&p->frame));
    g_autofree char *scale = g_strdup_printf(calibrated < p->plot->beat->leads->len
                                                 ? _("%g mm/s, %g mm/mV in the calibrated leads")
                                                 : _("%g mm/s, %g mm/mV"),
                                             p->frame.speed_mm_s, p->frame.gain_mm_mv);
    return g_strjoin(" · ", bar, scale, NULL);
}

static void draw_captions(const Painter *p)
{
    const IsoMedianFrame *frame = &p->frame;
    IsoLabelStyle style = {
        .size = 0.9 * frame->em_mm, .colour = p->palette->text, .backing = p->palette->paper};
    double y = frame->traces.y + frame->traces.height + 0.35 * frame->em_mm;
    g_autofree char *scale = describe_scale(p);
    iso_label_draw(p->cr, frame->traces.x + frame->em_mm / 2, y, &style, scale);
    if (!p->plot->other || !p->plot->other_caption)
        return;
    style.colour = p->palette->other_trace;
    style.align = ISO_ALIGN_RIGHT;
    style.bold = TRUE;
    iso_label_draw(p->cr, frame->traces.x + frame->traces.width - frame->em_mm / 2, y, &style,
                   p->plot->other_caption);
}

void iso_median_plot_draw(cairo_t *cr, const IsoPalette *palette, const IsoMedianPlot *plot,
                          const IsoMedianMarks *marks, cairo_rectangle_t area)
{
    Painter painter = {cr, palette, plot, iso_median_frame_fit(plot, area)};
    iso_grid_draw(cr, palette, area, area.x, painter.frame.traces.y);
    if (marks)
        draw_marks(&painter, marks, area);
    draw_leads(&painter);
    if (count_calibrated(plot) > 0)
        draw_bar(&painter);
    draw_captions(&painter);
}
