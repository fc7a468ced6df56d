#include "render/holter/spread-plots.h"

#include <glib/gi18n.h>

/* A single beat must stay visible beside a hundred thousand. */
#define FAINTEST 0.45

static const char labels[ISO_SPREAD_CLASS_COUNT] = {ISO_BEAT_NORMAL, ISO_BEAT_SUPRAVENTRICULAR,
                                                    ISO_BEAT_VENTRICULAR};

static double edge_ms(const IsoSpread *spread, int bin)
{
    return 1000 * spread->range_s * bin / ISO_SPREAD_BINS;
}

static void draw_legend(cairo_t *cr, const IsoPlot *plot)
{
    static const char *const names[ISO_SPREAD_CLASS_COUNT] = {"N", "S", "V"};
    IsoColour colours[ISO_SPREAD_CLASS_COUNT];
    for (int kind = 0; kind < ISO_SPREAD_CLASS_COUNT; kind++)
        colours[kind] = iso_palette_beat(plot->palette, labels[kind]);
    iso_plot_draw_legend(cr, plot, names, colours, ISO_SPREAD_CLASS_COUNT);
}

IsoPlot iso_rr_histogram_get_plot(const IsoChartFrame *frame, const IsoSpread *spread)
{
    IsoAxis length = {0, edge_ms(spread, ISO_SPREAD_BINS)};
    /* From below 1, so that a single interval has a bar. */
    IsoAxis count = {0.5, 10, _("RR histogram (ms)"), .logarithmic = TRUE};

    for (int kind = 0; kind < ISO_SPREAD_CLASS_COUNT; kind++) {
        for (int bin = 0; bin < ISO_SPREAD_BINS; bin++)
            count.high = MAX(count.high, 1.5 * spread->intervals[kind][bin]);
    }
    return iso_chart_frame_get_plot(frame, length, count);
}

void iso_rr_histogram_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoSpread *spread)
{
    IsoPlot plot = iso_rr_histogram_get_plot(frame, spread);

    iso_plot_draw_axes(cr, &plot);
    draw_legend(cr, &plot);
    for (int kind = 0; kind < ISO_SPREAD_CLASS_COUNT; kind++) {
        IsoColour colour = iso_palette_beat(frame->palette, labels[kind]);
        double xs[2 * ISO_SPREAD_BINS];
        double floors[2 * ISO_SPREAD_BINS];
        double counts[2 * ISO_SPREAD_BINS];
        for (int i = 0; i < 2 * ISO_SPREAD_BINS; i++) {
            guint count = spread->intervals[kind][i / 2];
            xs[i] = edge_ms(spread, (i + 1) / 2);
            floors[i] = plot.y.low;
            counts[i] = fmax(count, plot.y.low);
        }
        iso_plot_draw_band(cr, &plot, xs, floors, counts, G_N_ELEMENTS(xs),
                           iso_colour_fade(colour, 0.55));
    }
}

IsoPlot iso_rr_pairs_get_plot(const IsoChartFrame *frame, const IsoSpread *spread)
{
    double range_ms = edge_ms(spread, ISO_SPREAD_BINS);
    IsoPlot plot = iso_chart_frame_get_plot(frame, (IsoAxis){0, range_ms, _("RR before (ms)")},
                                            (IsoAxis){0, range_ms, _("RR after (ms)")});
    plot.square = TRUE;
    return plot;
}

void iso_rr_pairs_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoSpread *spread)
{
    IsoPlot plot = iso_rr_pairs_get_plot(frame, spread);
    double diagonal[] = {0, plot.x.high};

    iso_plot_draw_axes(cr, &plot);
    draw_legend(cr, &plot);
    iso_plot_draw_line(cr, &plot, diagonal, diagonal, 2,
                       iso_colour_fade(frame->palette->rule, 0.6));
    for (int kind = 0; kind < ISO_SPREAD_CLASS_COUNT; kind++) {
        IsoColour colour = iso_palette_beat(frame->palette, labels[kind]);
        for (int after = 0; after < ISO_SPREAD_BINS; after++) {
            for (int before = 0; before < ISO_SPREAD_BINS; before++) {
                guint count = spread->pairs[kind][after][before];
                if (count == 0)
                    continue;
                /* Cells overlap a little, or smoothing would leave a grid between them. */
                double spill_ms = 0.3 * edge_ms(spread, 1);
                iso_plot_draw_box(cr, &plot, edge_ms(spread, before) - spill_ms,
                                  edge_ms(spread, before + 1) + spill_ms,
                                  edge_ms(spread, after) - spill_ms,
                                  edge_ms(spread, after + 1) + spill_ms,
                                  iso_colour_fade(colour, fmin(1, FAINTEST + 0.25 * log10(count))));
            }
        }
    }
}
