#include "render/holter/trend.h"

#include <glib/gi18n.h>

#define LANE_EM 1.0
#define NARROWEST_MARK_EM 0.15
#define PICK_REACH_EM 0.5

typedef enum {
    LANE_AF,
    LANE_PAUSE,
    LANE_V,
    LANE_S,
    LANE_RATE,
    LANE_COUNT,
    LANE_NONE = LANE_COUNT
} Lane;

static Lane lane_of(const IsoEpisode *episode)
{
    if (episode->verdict == ISO_VERDICT_REJECTED)
        return LANE_NONE;

    switch (episode->kind) {
    case ISO_EPISODE_AF:
        return LANE_AF;
    case ISO_EPISODE_PAUSE:
    case ISO_EPISODE_NO_BEATS:
        return LANE_PAUSE;
    case ISO_EPISODE_VENTRICULAR_RUN:
    case ISO_EPISODE_COUPLET:
    case ISO_EPISODE_BIGEMINY:
    case ISO_EPISODE_TRIGEMINY:
        return LANE_V;
    case ISO_EPISODE_SUPRAVENTRICULAR_RUN:
    case ISO_EPISODE_FLUTTER:
        return LANE_S;
    case ISO_EPISODE_BRADYCARDIA:
    case ISO_EPISODE_TACHYCARDIA:
        return LANE_RATE;
    default:
        return LANE_NONE;
    }
}

static gboolean is_run(IsoEpisodeKind kind)
{
    return kind == ISO_EPISODE_VENTRICULAR_RUN || kind == ISO_EPISODE_SUPRAVENTRICULAR_RUN;
}

static IsoColour lane_colour(const IsoPalette *palette, Lane lane)
{
    const IsoColour colours[LANE_COUNT] = {
        [LANE_AF] = iso_palette_beat(palette, ISO_BEAT_FUSION),
        [LANE_PAUSE] = palette->text,
        [LANE_V] = iso_palette_beat(palette, ISO_BEAT_VENTRICULAR),
        [LANE_S] = iso_palette_beat(palette, ISO_BEAT_SUPRAVENTRICULAR),
        [LANE_RATE] = iso_palette_beat(palette, ISO_BEAT_UNKNOWN),
    };
    return colours[lane];
}

static double lane_top(const IsoChartFrame *frame, Lane lane)
{
    return frame->area.y + (0.2 + lane * LANE_EM) * frame->em;
}

IsoPlot iso_trend_get_plot(const IsoChartFrame *frame, const IsoHolterSummary *summary,
                           IsoSpan span)
{
    /* fmin and fmax pass over the NaN of an unknown rate. */
    IsoAxis rate = {fmin(40, summary->whole.slowest_bpm), fmax(120, summary->whole.fastest_bpm)};
    iso_axis_round(&rate);

    IsoPlot plot =
        iso_chart_frame_get_plot(frame, iso_time_axis(summary->holter->record, span), rate);
    plot.area.y = lane_top(frame, LANE_COUNT);
    plot.area.height -= plot.area.y - frame->area.y;
    return plot;
}

/* Joins marks that touch, so that a week of events is as quick to draw as the chart is wide. */
typedef struct {
    cairo_t *cr;
    const IsoPlot *plot;
    cairo_rectangle_t mark;
    IsoColour colour;
} Marker;

static void marker_flush(Marker *marker)
{
    if (marker->mark.width > 0)
        iso_fill_rectangle(marker->cr, marker->mark, marker->colour);
    marker->mark.width = 0;
}

static void marker_add(Marker *marker, IsoSpan span)
{
    const IsoPlot *plot = marker->plot;
    double from_s = MAX(iso_time_to_s(span.start_us), plot->x.low);
    double to_s = MIN(iso_time_to_s(span.end_us), plot->x.high);
    if (to_s < from_s)
        return;

    double left = iso_plot_x_of(plot, from_s);
    double right = MAX(iso_plot_x_of(plot, to_s), left + NARROWEST_MARK_EM * plot->em);
    if (left > marker->mark.x + marker->mark.width || marker->mark.width == 0) {
        marker_flush(marker);
        marker->mark.x = left;
    }
    marker->mark.width = MAX(marker->mark.width, right - marker->mark.x);
}

static void mark_kind(Marker marker, const IsoHolter *holter, IsoEpisodeKind kind)
{
    for (guint i = 0; i < holter->episodes->len; i++) {
        const IsoEpisode *episode = &g_array_index(holter->episodes, IsoEpisode, i);
        if (episode->kind == kind && episode->verdict != ISO_VERDICT_REJECTED)
            marker_add(&marker, episode->span);
    }
    marker_flush(&marker);
}

static void draw_lanes(cairo_t *cr, const IsoChartFrame *frame, const IsoPlot *plot,
                       const IsoHolter *holter)
{
    /* Translators: beside the trend, where about five letters fit. */
    static const char *const names[LANE_COUNT] = {N_("AF"), N_("Pause"), "V", "S", N_("Rate")};
    cairo_rectangle_t body = iso_plot_get_body(plot);
    double height = 0.75 * LANE_EM * frame->em;

    for (Lane lane = 0; lane < LANE_COUNT; lane++) {
        cairo_rectangle_t track = {body.x, lane_top(frame, lane), body.width, height};
        IsoLabelStyle style = {0.85 * frame->em, lane_colour(frame->palette, lane), ISO_ALIGN_RIGHT,
                               .middle = TRUE};
        iso_fill_rectangle(cr, track, iso_colour_fade(frame->palette->rule, 0.15));
        iso_label_draw(cr, body.x - 0.4 * frame->em, track.y + height / 2, &style, _(names[lane]));
    }
    for (IsoEpisodeKind kind = 0; kind < ISO_EPISODE_KIND_COUNT; kind++) {
        Lane lane = lane_of(&(IsoEpisode){.kind = kind});
        if (lane == LANE_NONE)
            continue;
        Marker marker = {cr,
                         plot,
                         {.y = lane_top(frame, lane), .height = height},
                         lane_colour(frame->palette, lane)};
        /* Runs stand out above the rest of their lane, and fast rates lie above slow ones. */
        if (((lane == LANE_V || lane == LANE_S) && !is_run(kind)) || lane == LANE_RATE) {
            marker.mark.y += kind == ISO_EPISODE_TACHYCARDIA ? 0 : 0.6 * height;
            marker.mark.height *= 0.4;
        }
        mark_kind(marker, holter, kind);
    }
}

static void draw_rate(cairo_t *cr, const IsoPlot *plot, const GArray *trend)
{
    g_autofree double *times = g_new(double, trend->len);
    g_autofree double *lows = g_new(double, trend->len);
    g_autofree double *means = g_new(double, trend->len);
    g_autofree double *highs = g_new(double, trend->len);

    for (guint i = 0; i < trend->len; i++) {
        const IsoTally *step = &g_array_index(trend, IsoTally, i);
        times[i] = iso_time_to_s(step->span.start_us + step->span.end_us) / 2;
        lows[i] = step->slowest_bpm;
        means[i] = step->mean_bpm;
        highs[i] = step->fastest_bpm;
    }
    iso_plot_draw_band(cr, plot, times, lows, highs, trend->len,
                       iso_colour_fade(plot->palette->dim_text, 0.35));
    iso_plot_draw_line(cr, plot, times, means, trend->len, plot->palette->trace);
}

void iso_trend_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoHolterSummary *summary,
                    IsoSpan span)
{
    const IsoHolter *holter = summary->holter;
    const IsoPalette *palette = frame->palette;
    IsoPlot plot = iso_trend_get_plot(frame, summary, span);
    cairo_rectangle_t body = iso_plot_get_body(&plot);
    Marker behind = {cr, &plot, {.y = body.y, .height = body.height}, palette->shade};

    iso_plot_draw_axes(cr, &plot);
    mark_kind(behind, holter, ISO_EPISODE_NOISE);
    draw_rate(cr, &plot, summary->trend);
    draw_lanes(cr, frame, &plot, holter);

    IsoLabelStyle unit = {0.85 * frame->em, palette->dim_text, ISO_ALIGN_CENTRE};
    cairo_save(cr);
    cairo_translate(cr, frame->area.x + 0.2 * frame->em, body.y + body.height / 2);
    cairo_rotate(cr, -G_PI / 2);
    iso_label_draw(cr, 0, 0, &unit, _("bpm"));
    cairo_restore(cr);
}

int iso_trend_find_episode(const IsoChartFrame *frame, const IsoHolterSummary *summary,
                           IsoSpan span, double x, double y)
{
    const GArray *episodes = summary->holter->episodes;
    IsoPlot plot = iso_trend_get_plot(frame, summary, span);
    double lane = floor((y - lane_top(frame, 0)) / (LANE_EM * frame->em));
    double reach = PICK_REACH_EM * frame->em;
    double best = INFINITY;
    int found = -1;

    for (guint i = 0; i < episodes->len && lane < LANE_COUNT; i++) {
        const IsoEpisode *episode = &g_array_index(episodes, IsoEpisode, i);
        if (lane_of(episode) != lane)
            continue;
        double distance = MAX(iso_plot_x_of(&plot, iso_time_to_s(episode->span.start_us)) - x,
                              x - iso_plot_x_of(&plot, iso_time_to_s(episode->span.end_us)));
        /* Within reach, a run wins over the couplets around it and the flutter that holds it. */
        double rank = MAX(distance, 0) - (is_run(episode->kind) ? reach / 2 : 0);
        if (distance <= reach && rank < best) {
            best = rank;
            found = (int)i;
        }
    }
    return found;
}

static guint count_ectopic(const GArray *hours, guint index, char label)
{
    const IsoTally *hour = &g_array_index(hours, IsoTally, index);
    return label == ISO_BEAT_VENTRICULAR ? hour->ventricular : hour->supraventricular;
}

void iso_ectopy_bars_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoHolterSummary *summary,
                          char label)
{
    const IsoRecord *record = summary->holter->record;
    const GArray *hours = summary->hours;
    IsoAxis count = {0, 5, .whole = TRUE};

    count.title = label == ISO_BEAT_VENTRICULAR ? _("Ventricular beats in each hour")
                                                : _("Supraventricular beats in each hour");
    for (guint i = 0; i < hours->len; i++)
        count.high = MAX(count.high, count_ectopic(hours, i, label));
    iso_axis_round(&count);

    IsoPlot plot =
        iso_chart_frame_get_plot(frame, iso_time_axis(record, summary->whole.span), count);
    iso_plot_draw_axes(cr, &plot);
    for (guint i = 0; i < hours->len; i++) {
        IsoSpan span = g_array_index(hours, IsoTally, i).span;
        double gap_s = 0.06 * iso_time_to_s(span.end_us - span.start_us);
        if (count_ectopic(hours, i, label) > 0)
            iso_plot_draw_box(cr, &plot, iso_time_to_s(span.start_us) + gap_s,
                              iso_time_to_s(span.end_us) - gap_s, 0, count_ectopic(hours, i, label),
                              iso_palette_beat(frame->palette, label));
    }
}

IsoPlot iso_tachogram_get_plot(const IsoChartFrame *frame, const IsoHolter *holter, IsoSpan span)
{
    const IsoRrSeries *intervals = &holter->intervals;
    IsoAxis length = {0, 1500, _("RR intervals (ms)")};

    for (guint i = iso_beats_lower_bound(intervals->rhythm.beats, span.start_us);
         i < intervals->count && intervals->beats[i].time_us < span.end_us; i++)
        length.high = fmax(length.high, 1050 * intervals->rr_s[i]);
    iso_axis_round(&length);
    return iso_chart_frame_get_plot(frame, iso_time_axis(holter->record, span), length);
}

void iso_tachogram_draw(cairo_t *cr, const IsoChartFrame *frame, const IsoHolter *holter,
                        IsoSpan span, IsoSpan marked)
{
    const IsoRrSeries *intervals = &holter->intervals;
    IsoPlot plot = iso_tachogram_get_plot(frame, holter, span);
    cairo_rectangle_t body = iso_plot_get_body(&plot);
    Marker behind = {cr, &plot, {.y = body.y, .height = body.height}, frame->palette->shade};

    iso_plot_draw_axes(cr, &plot);
    mark_kind(behind, holter, ISO_EPISODE_NOISE);
    behind.colour = iso_colour_fade(frame->palette->accent, 0.2);
    marker_add(&behind, marked);
    marker_flush(&behind);

    for (guint i = iso_beats_lower_bound(intervals->rhythm.beats, span.start_us);
         i < intervals->count && intervals->beats[i].time_us < span.end_us; i++) {
        const IsoBeat *beat = &intervals->beats[i];
        double time_s = iso_time_to_s(beat->time_us);
        double length_ms = 1000.0 * intervals->rr_s[i];
        IsoColour colour = iso_palette_beat(frame->palette, beat->label);
        IsoLabelStyle letter = {0.8 * frame->em, colour, ISO_ALIGN_CENTRE, TRUE, .middle = TRUE};

        if (beat->label == ISO_BEAT_NORMAL || isnan(length_ms))
            iso_plot_draw_points(cr, &plot, &time_s, &length_ms, 1, 0.14, colour);
        else
            iso_label_printf(cr, iso_plot_x_of(&plot, time_s), iso_plot_y_of(&plot, length_ms),
                             &letter, "%c", beat->label);
    }
}
