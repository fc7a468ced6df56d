/* Pressures and transit times, beat by beat. */
#include <glib/gi18n.h>

#include "analysis/variability/statistics.h"
#include "render/variability/charts.h"

/* Beats closer together than the span over this are drawn as their mean. */
#define MOST_POINTS 1500
/* A line is broken where no beat has a value for this long. */
#define LONGEST_STEP_S 5.0
#define CUFF_RADIUS_EM 0.3
#define LEAST_TRANSIT_RANGE_MS 20.0

typedef struct {
    IsoAxis time;
    IsoMoments times_s[MOST_POINTS + 1];
    IsoMoments values[MOST_POINTS + 1];
} Curve;

static Curve *curve_new(IsoAxis time)
{
    Curve *curve = g_new0(Curve, 1);
    curve->time = time;
    return curve;
}

static void curve_add(Curve *curve, IsoTime time_us, double value)
{
    double share = iso_axis_share_of(&curve->time, iso_time_to_s(time_us));
    if (share < 0 || share > 1)
        return;
    int point = (int)(share * MOST_POINTS);
    iso_moments_add(&curve->times_s[point], iso_time_to_s(time_us));
    iso_moments_add(&curve->values[point], value);
}

static void curve_widen_axis(const Curve *curve, IsoAxis *axis)
{
    for (int i = 0; i <= MOST_POINTS; i++) {
        axis->low = fmin(axis->low, iso_moments_mean(&curve->values[i]));
        axis->high = fmax(axis->high, iso_moments_mean(&curve->values[i]));
    }
}

static void curve_draw(cairo_t *cr, const IsoPlot *plot, const Curve *curve, IsoColour colour)
{
    double longest_s = LONGEST_STEP_S + 2 * (curve->time.high - curve->time.low) / MOST_POINTS;
    g_autofree double *xs = g_new(double, 2 * (MOST_POINTS + 1));
    g_autofree double *ys = g_new(double, 2 * (MOST_POINTS + 1));
    gsize count = 0;
    for (int i = 0; i <= MOST_POINTS; i++) {
        if (curve->values[i].count == 0)
            continue;
        if (count > 0 && curve->times_s[i].mean - xs[count - 1] > longest_s) {
            xs[count] = ys[count] = NAN;
            count++;
        }
        xs[count] = curve->times_s[i].mean;
        ys[count++] = curve->values[i].mean;
    }
    iso_plot_draw_line(cr, plot, xs, ys, count, colour);
}

static void draw_cuffs(cairo_t *cr, const IsoPlot *plot, const GArray *cuffs)
{
    for (guint i = 0; i < cuffs->len; i++) {
        const IsoCuff *cuff = &g_array_index(cuffs, IsoCuff, i);
        const double xs[] = {iso_time_to_s(cuff->time_us), iso_time_to_s(cuff->time_us)};
        const double ys[] = {cuff->systolic_mmhg, cuff->diastolic_mmhg};
        iso_plot_draw_line(cr, plot, xs, ys, G_N_ELEMENTS(xs), plot->palette->text);
        iso_plot_draw_points(cr, plot, xs, ys, G_N_ELEMENTS(xs), CUFF_RADIUS_EM,
                             plot->palette->text);
    }
}

void iso_chart_pressure(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey)
{
    const IsoPalette *palette = plot.palette;
    const char *names[] = {_("Systolic"), _("Diastolic"), _("Pulse pressure"), _("Cuff")};
    const IsoColour colours[] = {iso_palette_beat(palette, ISO_BEAT_VENTRICULAR), palette->waves[1],
                                 palette->waves[0], palette->text};
    plot.x = iso_chart_time_axis(survey, survey->variability->options.span);
    plot.y = (IsoAxis){20, 140, _("Pressure (mmHg)")};
    g_autofree Curve *systolic = curve_new(plot.x);
    g_autofree Curve *diastolic = curve_new(plot.x);
    g_autofree Curve *pulse = curve_new(plot.x);
    for (guint i = 0; survey->pressure != NULL && i < survey->pressure->beats->len; i++) {
        const IsoPressureBeat *beat = &g_array_index(survey->pressure->beats, IsoPressureBeat, i);
        curve_add(systolic, beat->time_us, beat->systolic_mmhg);
        curve_add(diastolic, beat->time_us, beat->diastolic_mmhg);
        curve_add(pulse, beat->time_us, beat->systolic_mmhg - beat->diastolic_mmhg);
    }
    curve_widen_axis(systolic, &plot.y);
    curve_widen_axis(pulse, &plot.y);
    for (guint i = 0; i < survey->cuffs->len; i++)
        plot.y.high = fmax(plot.y.high, g_array_index(survey->cuffs, IsoCuff, i).systolic_mmhg + 5);
    iso_axis_round(&plot.y);

    iso_plot_draw_axes(cr, &plot);
    iso_plot_draw_legend(cr, &plot, names, colours, G_N_ELEMENTS(names));
    curve_draw(cr, &plot, systolic, colours[0]);
    curve_draw(cr, &plot, diastolic, colours[1]);
    curve_draw(cr, &plot, pulse, colours[2]);
    draw_cuffs(cr, &plot, survey->cuffs);
    if (survey->pressure_problem != NULL)
        iso_chart_draw_reason(cr, &plot, survey->pressure_problem);
}

void iso_chart_transit(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey)
{
    plot.x = iso_chart_time_axis(survey, survey->variability->options.span);
    g_autofree Curve *curve = curve_new(plot.x);
    for (guint i = 0; survey->transits != NULL && i < survey->transits->len; i++) {
        const IsoTransit *transit = &g_array_index(survey->transits, IsoTransit, i);
        curve_add(curve, transit->time_us, transit->transit_ms);
    }
    double middle_ms = fmax(survey->transit.median_ms, LEAST_TRANSIT_RANGE_MS / 2);
    plot.y = (IsoAxis){middle_ms - LEAST_TRANSIT_RANGE_MS / 2,
                       middle_ms + LEAST_TRANSIT_RANGE_MS / 2, _("Transit time (ms)")};
    curve_widen_axis(curve, &plot.y);
    iso_axis_round(&plot.y);
    iso_plot_draw_axes(cr, &plot);
    curve_draw(cr, &plot, curve, plot.palette->trace);
}
