/* The spectrum and the maps of natural time. */
#include "render/variability/charts.h"

#include <glib/gi18n.h>

#define SPECTRUM_END_HZ 0.45
#define SPECTRUM_DECADES 4
#define FILL_OPACITY 0.45
#define REGION_OPACITY 0.14
#define MAP_MARGIN 1.12
#define POINT_RADIUS_EM 0.36

void iso_chart_draw_reason(cairo_t *cr, const IsoPlot *plot, const char *reason)
{
    cairo_rectangle_t body = iso_plot_get_body(plot);
    IsoLabelStyle style = {
        plot->em,       plot->palette->dim_text,       ISO_ALIGN_CENTRE,
        .middle = TRUE, .max_width = 0.9 * body.width, .backing = plot->palette->paper};
    iso_label_draw(cr, body.x + body.width / 2, body.y + body.height / 2, &style, reason);
}

IsoAxis iso_chart_time_axis(const IsoSurvey *survey, IsoSpan span)
{
    return (IsoAxis){iso_time_to_s(span.start_us),
                     iso_time_to_s(MAX(span.end_us, span.start_us + ISO_SECOND)),
                     .clock = survey->record};
}

void iso_chart_spectrum(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey)
{
    const IsoSpectrum *spectrum = &survey->variability->spectrum;
    double highest = 1;
    for (int i = 1; i < ISO_SPECTRUM_BINS; i++)
        highest = fmax(highest, spectrum->density_ms2_per_hz[i]);
    /* Thousands keep the ticks short; a logarithmic scale keeps HF visible beside VLF. */
    double top = pow(10, ceil(log10(highest / 1000)));
    plot.x = (IsoAxis){0, SPECTRUM_END_HZ, _("Frequency (Hz)")};
    plot.y = (IsoAxis){top / pow(10, SPECTRUM_DECADES), top, _("Spectrum (10³ ms²/Hz)"),
                       .logarithmic = TRUE};
    iso_plot_draw_axes(cr, &plot);
    if (spectrum->segments == 0) {
        iso_chart_draw_reason(cr, &plot, _(survey->variability->reasons[ISO_HRV_HF]));
        return;
    }

    double frequencies_hz[ISO_SPECTRUM_BINS];
    double densities[ISO_SPECTRUM_BINS];
    double floors[ISO_SPECTRUM_BINS];
    for (int i = 0; i < ISO_SPECTRUM_BINS; i++) {
        frequencies_hz[i] = i * ISO_SPECTRUM_STEP_HZ;
        densities[i] = fmax(plot.y.low, spectrum->density_ms2_per_hz[i] / 1000);
        floors[i] = plot.y.low;
    }
    const char *names[ISO_BAND_COUNT];
    const IsoColour *colours = plot.palette->waves;
    for (int band = 0; band < ISO_BAND_COUNT; band++) {
        const IsoBandInfo *info = iso_band_info(band);
        long first = lround(info->from_hz / ISO_SPECTRUM_STEP_HZ);
        long last = lround(info->to_hz / ISO_SPECTRUM_STEP_HZ);
        names[band] = info->name;
        if (!isnan(iso_spectrum_power_ms2(spectrum, band))) {
            iso_plot_draw_band(cr, &plot, frequencies_hz + first, floors + first, densities + first,
                               last - first + 1, iso_colour_fade(colours[band], FILL_OPACITY));
        }
    }
    iso_plot_draw_line(cr, &plot, frequencies_hz, densities, ISO_SPECTRUM_BINS,
                       plot.palette->trace);
    iso_plot_draw_legend(cr, &plot, names, colours, ISO_BAND_COUNT);
}

static IsoAxis map_axis(const IsoVariability *variability, IsoComplexity measure)
{
    const IsoComplexityInfo *info = iso_complexity_info(measure);
    IsoAxis axis = {.title = info->symbol};
    for (int series = 0; series < ISO_SERIES_COUNT; series++) {
        double value = variability->natural_time[series].recorded[measure];
        axis.high = fmax(axis.high, MAP_MARGIN * fmax(value, info->healthy[series][1]));
    }
    iso_axis_round(&axis);
    return axis;
}

static void draw_map(cairo_t *cr, IsoPlot plot, const IsoVariability *variability,
                     IsoComplexity short_range, IsoComplexity long_range)
{
    const char *names[ISO_SERIES_COUNT] = {"RR", "NN"};
    IsoColour colours[ISO_SERIES_COUNT] = {plot.palette->waves[1], plot.palette->waves[0]};
    plot.x = map_axis(variability, long_range);
    plot.y = map_axis(variability, short_range);
    iso_plot_draw_axes(cr, &plot);
    iso_plot_draw_legend(cr, &plot, names, colours, ISO_SERIES_COUNT);

    for (int series = 0; series < ISO_SERIES_COUNT; series++) {
        const double *x = iso_complexity_info(long_range)->healthy[series];
        const double *y = iso_complexity_info(short_range)->healthy[series];
        const double xs[] = {x[0], x[1], x[1], x[0], x[0]};
        const double ys[] = {y[0], y[0], y[1], y[1], y[0]};
        iso_plot_draw_box(cr, &plot, x[0], x[1], y[0], y[1],
                          iso_colour_fade(colours[series], REGION_OPACITY));
        iso_plot_draw_line(cr, &plot, xs, ys, G_N_ELEMENTS(xs),
                           iso_colour_fade(colours[series], FILL_OPACITY));
        if (series == ISO_SERIES_NN) {
            IsoLabelStyle style = {0.85 * plot.em, plot.palette->dim_text, ISO_ALIGN_CENTRE};
            iso_label_draw(cr, iso_plot_x_of(&plot, (x[0] + x[1]) / 2),
                           iso_plot_y_of(&plot, y[1]) - 1.2 * plot.em, &style, _("Healthy, 24 h"));
        }
    }
    /* The smaller point lies on top, so that both show where they coincide. */
    for (int series = 0; series < ISO_SERIES_COUNT; series++) {
        const double *values = variability->natural_time[series].recorded;
        iso_plot_draw_points(cr, &plot, &values[long_range], &values[short_range], 1,
                             POINT_RADIUS_EM * (series == ISO_SERIES_RR ? 1.25 : 0.75),
                             colours[series]);
    }
}

void iso_chart_lambda_map(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey)
{
    draw_map(cr, plot, survey->variability, ISO_LAMBDA_SHORT, ISO_LAMBDA_LONG);
}

void iso_chart_big_lambda_map(cairo_t *cr, IsoPlot plot, const IsoSurvey *survey)
{
    draw_map(cr, plot, survey->variability, ISO_BIG_LAMBDA_SHORT, ISO_BIG_LAMBDA_LONG);
}
