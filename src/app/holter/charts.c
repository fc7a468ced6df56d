#include "app/holter/charts.h"

#include <glib/gi18n.h>

#include "render/holter/episode-strip.h"
#include "render/holter/spread-plots.h"
#include "render/holter/trend.h"

#define PIXELS_PER_MM (96 / 25.4)
#define MINUTE_US (60 * ISO_SECOND)
#define TACHOGRAM_US (2 * MINUTE_US)
#define STRIP_TURN_US (3 * ISO_SECOND)
#define PICK_REACH_EM 1.0

static IsoTime get_place(const IsoChartCall *call)
{
    return iso_holter_model_get_place(call->model);
}

static void move_by(const IsoChartCall *call, IsoTime distance_us)
{
    iso_holter_model_go_to(call->model, get_place(call) + distance_us);
}

void iso_chart_step_beats(const IsoChartCall *call, int beats)
{
    const IsoRrSeries *intervals = &call->summary->holter->intervals;
    gint64 beat = iso_beats_lower_bound(intervals->rhythm.beats, get_place(call) + (beats > 0));

    beat += beats > 0 ? beats - 1 : beats;
    if (beat >= 0 && beat < intervals->count)
        iso_holter_model_go_to_beat(call->model, (guint)beat);
}

static void step_beat(const IsoChartCall *call, int columns, int rows)
{
    iso_chart_step_beats(call, columns + rows);
}

static gboolean draw_trend(cairo_t *cr, const IsoChartCall *call, GError **error)
{
    iso_trend_draw(cr, &call->frame, call->summary, call->summary->whole.span);
    return TRUE;
}

static cairo_rectangle_t locate_in_trend(const IsoChartCall *call)
{
    IsoPlot plot = iso_trend_get_plot(&call->frame, call->summary, call->summary->whole.span);
    cairo_rectangle_t body = iso_plot_get_body(&plot);
    return (cairo_rectangle_t){iso_plot_x_of(&plot, iso_time_to_s(get_place(call))), 0, 0,
                               body.y + body.height};
}

static void pick_in_trend(const IsoChartCall *call, double x, double y)
{
    const IsoHolterSummary *summary = call->summary;
    IsoPlot plot = iso_trend_get_plot(&call->frame, summary, summary->whole.span);
    int episode = iso_trend_find_episode(&call->frame, summary, summary->whole.span, x, y);

    if (episode >= 0)
        iso_holter_model_visit(call->model,
                               &g_array_index(summary->holter->episodes, IsoEpisode, episode));
    else
        iso_holter_model_go_to(call->model, iso_time_from_s(iso_plot_value_at_x(&plot, x)));
}

static void step_in_trend(const IsoChartCall *call, int columns, int rows)
{
    move_by(call, (columns + 10 * rows) * MINUTE_US);
}

static void turn_trend(const IsoChartCall *call, int pages)
{
    const int turns_across = 48;
    move_by(call, pages * call->summary->whole.span.end_us / turns_across);
}

const IsoChartKind iso_chart_trend = {
    N_("Heart-rate trend"), draw_trend, locate_in_trend, pick_in_trend,
    step_in_trend,          turn_trend, .drags = TRUE,
};

static IsoSpan get_marked_span(const IsoChartCall *call)
{
    const IsoEpisode *episode = iso_holter_model_get_episode(call->model);
    return episode ? episode->span : (IsoSpan){get_place(call), get_place(call)};
}

static IsoPaperStrip choose_strip(const IsoChartCall *call, cairo_rectangle_t *area)
{
    const double height_for_three_leads_mm = 90;
    IsoSpan span = get_marked_span(call);
    *area = (cairo_rectangle_t){0, 0, call->frame.area.width / PIXELS_PER_MM,
                                call->frame.area.height / PIXELS_PER_MM};
    IsoPaperStrip strip = {
        .max_leads = area->height > height_for_three_leads_mm ? 3 : 2,
        .filters = {.baseline = TRUE},
        .em_mm = 0.9 * call->frame.em / PIXELS_PER_MM,
    };

    /* Half speed where the beats around an episode would not show otherwise. */
    if (span.end_us - span.start_us + 2 * ISO_SECOND >
        iso_paper_strip_get_duration(&strip, area->width))
        strip.speed_mm_s = ISO_STANDARD_SPEED_MM_S / 2;
    return strip;
}

static gboolean draw_strip(cairo_t *cr, const IsoChartCall *call, GError **error)
{
    cairo_rectangle_t area;
    IsoPaperStrip strip = choose_strip(call, &area);
    cairo_scale(cr, PIXELS_PER_MM, PIXELS_PER_MM);
    return iso_episode_strip_draw(cr, call->frame.palette, call->summary->holter,
                                  get_marked_span(call), strip, area, error);
}

/* A click only takes the focus, so that a double click opens the tracing on what is marked. */
static void pick_in_strip(const IsoChartCall *call, double x, double y)
{
}

static void turn_strip(const IsoChartCall *call, int pages)
{
    move_by(call, pages * STRIP_TURN_US);
}

const IsoChartKind iso_chart_strip = {
    N_("ECG strip"), draw_strip, NULL, pick_in_strip, step_beat, turn_strip, .follows_place = TRUE,
};

static IsoSpan get_tachogram_span(const IsoChartCall *call)
{
    IsoTime start_us = MAX(0, get_place(call) - TACHOGRAM_US / 2);
    return (IsoSpan){start_us, start_us + TACHOGRAM_US};
}

static gboolean draw_tachogram(cairo_t *cr, const IsoChartCall *call, GError **error)
{
    iso_tachogram_draw(cr, &call->frame, call->summary->holter, get_tachogram_span(call),
                       get_marked_span(call));
    return TRUE;
}

static void pick_in_tachogram(const IsoChartCall *call, double x, double y)
{
    IsoPlot plot =
        iso_tachogram_get_plot(&call->frame, call->summary->holter, get_tachogram_span(call));
    iso_holter_model_go_to(call->model, iso_time_from_s(iso_plot_value_at_x(&plot, x)));
}

static void turn_tachogram(const IsoChartCall *call, int pages)
{
    move_by(call, pages * TACHOGRAM_US / 4);
}

const IsoChartKind iso_chart_tachogram = {
    N_("RR intervals"), draw_tachogram,        NULL, pick_in_tachogram, step_beat,
    turn_tachogram,     .follows_place = TRUE,
};

/* In milliseconds, of the beat in view or the one after it; NaN if there is none. */
static double get_interval_ms(const IsoChartCall *call, guint after)
{
    const IsoRrSeries *intervals = &call->summary->holter->intervals;
    int beat = iso_holter_model_get_beat(call->model);
    if (beat < 0 || beat + after >= intervals->count)
        return NAN;
    return MIN(1000 * call->summary->spread->range_s, 1000.0 * intervals->rr_s[beat + after]);
}

static gboolean go_to_intervals(const IsoChartCall *call, double before_ms, double after_ms,
                                double reach_ms)
{
    int beat =
        iso_spread_find_beat(call->summary->spread, &call->summary->holter->intervals,
                             before_ms / 1000, after_ms / 1000, reach_ms / 1000, get_place(call));
    if (beat >= 0)
        iso_holter_model_go_to_beat(call->model, beat);
    return beat >= 0;
}

static double get_reach_ms(const IsoPlot *plot)
{
    return iso_plot_value_at_x(plot, PICK_REACH_EM * plot->em) - iso_plot_value_at_x(plot, 0);
}

/* Goes to the nearest beat that lies in a direction from the one in view. */
static void step_in_spread(const IsoChartCall *call, int across, int up, gboolean paired)
{
    double range_ms = 1000 * call->summary->spread->range_s;
    double bin_ms = range_ms / ISO_SPREAD_BINS;
    double before_ms = get_interval_ms(call, 0);
    double after_ms = paired ? get_interval_ms(call, 1) : NAN;

    if (isnan(before_ms) || (paired && isnan(after_ms))) {
        go_to_intervals(call, range_ms / 2, paired ? range_ms / 2 : NAN, range_ms);
        return;
    }
    /* Ever wider circles that stop just short of the beat in view. */
    for (int bins = 1; bins < ISO_SPREAD_BINS; bins *= 2) {
        if (go_to_intervals(call, before_ms + across * bins * bin_ms, after_ms + up * bins * bin_ms,
                            (bins - 0.5) * bin_ms))
            return;
    }
}

static gboolean draw_histogram(cairo_t *cr, const IsoChartCall *call, GError **error)
{
    iso_rr_histogram_draw(cr, &call->frame, call->summary->spread);
    return TRUE;
}

static cairo_rectangle_t locate_in_histogram(const IsoChartCall *call)
{
    IsoPlot plot = iso_rr_histogram_get_plot(&call->frame, call->summary->spread);
    cairo_rectangle_t body = iso_plot_get_body(&plot);
    double x = iso_plot_x_of(&plot, get_interval_ms(call, 0));
    return (cairo_rectangle_t){x, body.y, 0, isnan(x) ? 0 : body.height};
}

static void pick_in_histogram(const IsoChartCall *call, double x, double y)
{
    IsoPlot plot = iso_rr_histogram_get_plot(&call->frame, call->summary->spread);
    go_to_intervals(call, iso_plot_value_at_x(&plot, x), NAN, get_reach_ms(&plot));
}

/* Left and right change the bar; down goes on to the next beat of this one. */
static void step_in_histogram(const IsoChartCall *call, int columns, int rows)
{
    if (rows >= 0)
        step_in_spread(call, columns, 0, FALSE);
}

const IsoChartKind iso_chart_histogram = {
    N_("RR histogram"), draw_histogram, locate_in_histogram, pick_in_histogram, step_in_histogram,
};

static gboolean draw_pairs(cairo_t *cr, const IsoChartCall *call, GError **error)
{
    iso_rr_pairs_draw(cr, &call->frame, call->summary->spread);
    return TRUE;
}

static cairo_rectangle_t locate_in_pairs(const IsoChartCall *call)
{
    IsoPlot plot = iso_rr_pairs_get_plot(&call->frame, call->summary->spread);
    double x = iso_plot_x_of(&plot, get_interval_ms(call, 0));
    double y = iso_plot_y_of(&plot, get_interval_ms(call, 1));
    double size = call->frame.em;
    return (cairo_rectangle_t){x - size / 2, y - size / 2, size, isnan(x + y) ? 0 : size};
}

static void pick_in_pairs(const IsoChartCall *call, double x, double y)
{
    IsoPlot plot = iso_rr_pairs_get_plot(&call->frame, call->summary->spread);
    go_to_intervals(call, iso_plot_value_at_x(&plot, x), iso_plot_value_at_y(&plot, y),
                    get_reach_ms(&plot));
}

static void step_in_pairs(const IsoChartCall *call, int columns, int rows)
{
    step_in_spread(call, columns, -rows, TRUE);
}

const IsoChartKind iso_chart_pairs = {
    N_("Poincaré plot"), draw_pairs, locate_in_pairs, pick_in_pairs, step_in_pairs,
};
