/* The gauge and the trend of the stress score. */
#include <glib/gi18n.h>

#include "render/variability/charts.h"
#include "render/variability/wording.h"

#define BAND_COUNT 3
#define BAND_GAP_PERCENT 0.6
#define RESTING_BAND_OPACITY 0.35
#define TREND_BAND_OPACITY 0.09
#define SPAN_OPACITY 0.22
#define RHYTHM_OPACITY 0.28
#define FEW_POINTS 3

static const double BAND_EDGES[BAND_COUNT + 1] = {0, ISO_STRESS_LOW_BELOW_PERCENT,
                                                  ISO_STRESS_HIGH_ABOVE_PERCENT, 100};

/* Green, amber and red that hold on light and dark paper. The band is named in words too. */
static const IsoColour BAND_COLOURS[BAND_COUNT] = {
    {0.15, 0.64, 0.41, 1}, {0.90, 0.65, 0.04, 1}, {0.88, 0.22, 0.18, 1}};

static double angle_of(double percent)
{
    return G_PI * (1 + percent / 100);
}

typedef struct {
    double x, y;
    double radius;
    double thickness;
} Dial;

static void draw_dial(cairo_t *cr, const IsoPlot *plot, Dial dial, double percent,
                      gboolean lights_band)
{
    cairo_set_line_width(cr, dial.thickness);
    for (IsoStressBand band = 0; band < BAND_COUNT; band++) {
        gboolean reached = lights_band && iso_stress_band(percent) == band;
        cairo_new_path(cr);
        cairo_arc(cr, dial.x, dial.y, dial.radius, angle_of(BAND_EDGES[band] + BAND_GAP_PERCENT),
                  angle_of(BAND_EDGES[band + 1] - BAND_GAP_PERCENT));
        iso_set_colour(cr, iso_colour_fade(BAND_COLOURS[band], reached ? 1 : RESTING_BAND_OPACITY));
        cairo_stroke(cr);
    }
    IsoLabelStyle tick = {0.85 * plot->em, plot->palette->dim_text, ISO_ALIGN_CENTRE,
                          .middle = TRUE};
    double outside = dial.radius + dial.thickness / 2 + 1.1 * plot->em;
    for (int edge = 0; edge <= BAND_COUNT; edge++) {
        double angle = angle_of(BAND_EDGES[edge]);
        iso_label_printf(cr, dial.x + outside * cos(angle), dial.y + outside * sin(angle), &tick,
                         "%.0f", BAND_EDGES[edge]);
    }
    if (isnan(percent))
        return;
    double across = cos(angle_of(percent));
    double up = sin(angle_of(percent));
    double inner = dial.radius - 1.2 * dial.thickness;
    double outer = dial.radius + 0.7 * dial.thickness;
    iso_stroke_line(cr, dial.x + inner * across, dial.y + inner * up, dial.x + outer * across,
                    dial.y + outer * up, 0.28 * plot->em, plot->palette->text);
}

void iso_chart_stress_gauge(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey)
{
    const IsoVariability *variability = survey->variability;
    double percent = variability->values[ISO_HRV_STRESS];
    double em = plot.em;
    double radius = fmax(em, fmin(plot.area.width / 2 - 2.8 * em, plot.area.height - 5 * em));
    Dial dial = {plot.area.x + plot.area.width / 2,
                 plot.area.y + (plot.area.height + radius - em) / 2, radius, 0.16 * radius};
    cairo_save(cr);
    /* Fibrillation varies so much that it scores as calm, which must not show as green. */
    gboolean has_band = !isnan(percent) && !iso_survey_leaves_sinus_rhythm(survey);
    draw_dial(cr, &plot, dial, percent, has_band);
    cairo_restore(cr);

    g_autofree char *number = iso_wording_number(percent, 0, "%");
    IsoLabelStyle large = {0.36 * radius, plot.palette->text, ISO_ALIGN_CENTRE, .bold = TRUE,
                           .middle = TRUE};
    IsoLabelStyle below = {em, plot.palette->text, ISO_ALIGN_CENTRE, .bold = has_band,
                           .max_width = plot.area.width};
    iso_label_draw(cr, dial.x, dial.y - 0.2 * radius, &large, number);
    const char *caption =
        survey->af_percent > 0 ? _("Includes atrial fibrillation") : _("Includes atrial flutter");
    if (has_band)
        caption = iso_stress_band_name(iso_stress_band(percent));
    else if (isnan(percent))
        caption = _(variability->reasons[ISO_HRV_STRESS]);
    iso_label_draw(cr, dial.x, dial.y + 0.7 * em, &below, caption);
}

static void set_trend_axes(IsoPlot *plot, const IsoSurvey *survey, const char *title)
{
    plot->x = iso_chart_time_axis(survey, (IsoSpan){0, survey->record->duration_us});
    plot->y = (IsoAxis){0, 100, title};
}

IsoTime iso_chart_stress_trend_time_at(IsoPlot plot, const IsoSurvey *survey, double x)
{
    set_trend_axes(&plot, survey, NULL);
    IsoTime time_us = iso_time_from_s(iso_plot_value_at_x(&plot, x));
    return CLAMP(time_us, 0, survey->record->duration_us);
}

/* So that the reader can select a span in sinus rhythm. */
static void shade_atrial_rhythms(cairo_t *cr, const IsoPlot *plot, const IsoSurvey *survey)
{
    const struct {
        const GArray *spans;
        const char *name;
        IsoColour colour;
    } rhythms[] = {
        {survey->af_spans, _("AF"), plot->palette->waves[2]},
        {survey->flutter_spans, _("Flutter"),
         iso_palette_beat(plot->palette, ISO_BEAT_SUPRAVENTRICULAR)},
    };
    const char *names[G_N_ELEMENTS(rhythms)];
    IsoColour colours[G_N_ELEMENTS(rhythms)];
    gsize shown = 0;

    for (gsize k = 0; k < G_N_ELEMENTS(rhythms); k++) {
        for (guint i = 0; i < rhythms[k].spans->len; i++) {
            IsoSpan span = g_array_index(rhythms[k].spans, IsoSpan, i);
            iso_plot_draw_box(cr, plot, iso_time_to_s(span.start_us), iso_time_to_s(span.end_us),
                              -INFINITY, INFINITY,
                              iso_colour_fade(rhythms[k].colour, RHYTHM_OPACITY));
        }
        if (rhythms[k].spans->len > 0) {
            names[shown] = rhythms[k].name;
            colours[shown++] = rhythms[k].colour;
        }
    }
    iso_plot_draw_legend(cr, plot, names, colours, shown);
}

void iso_chart_stress_trend(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey)
{
    g_autofree char *title = g_strdup_printf(_("Stress score in windows of %.0f s (%%)"),
                                             iso_time_to_s(survey->trend_window_us));
    set_trend_axes(&plot, survey, title);
    for (IsoStressBand band = 0; band < BAND_COUNT; band++) {
        iso_plot_draw_box(cr, &plot, -INFINITY, INFINITY, BAND_EDGES[band], BAND_EDGES[band + 1],
                          iso_colour_fade(BAND_COLOURS[band], TREND_BAND_OPACITY));
    }
    shade_atrial_rhythms(cr, &plot, survey);
    iso_plot_draw_axes(cr, &plot);

    guint count = survey->stress_trend->len;
    g_autofree double *times_s = g_new(double, count);
    g_autofree double *percents = g_new(double, count);
    guint known = 0;
    for (guint i = 0; i < count; i++) {
        const IsoStressPoint *point = &g_array_index(survey->stress_trend, IsoStressPoint, i);
        times_s[i] = iso_time_to_s(point->span.start_us + point->span.end_us) / 2;
        percents[i] = point->percent;
        known += !isnan(point->percent);
    }
    /* Dots too, as a window between two that have no score makes no line. */
    iso_plot_draw_points(cr, &plot, times_s, percents, count, known <= FEW_POINTS ? 0.25 : 0.08,
                         plot.palette->trace);
    iso_plot_draw_line(cr, &plot, times_s, percents, count, plot.palette->trace);
    IsoSpan span = survey->variability->options.span;
    if (span.end_us - span.start_us < survey->record->duration_us) {
        iso_plot_draw_box(cr, &plot, iso_time_to_s(span.start_us), iso_time_to_s(span.end_us),
                          -INFINITY, INFINITY, iso_colour_fade(plot.palette->accent, SPAN_OPACITY));
        const double ends_s[] = {iso_time_to_s(span.start_us), iso_time_to_s(span.end_us)};
        for (gsize i = 0; i < G_N_ELEMENTS(ends_s); i++)
            iso_plot_draw_box(cr, &plot, ends_s[i], ends_s[i], 0, 100, plot.palette->accent);
    }
    if (known == 0)
        iso_chart_draw_reason(cr, &plot, _("No window has enough normal beats"));
}
