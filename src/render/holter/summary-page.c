#include "render/holter/summary-page.h"

#include <glib/gi18n.h>

#include "render/holter/trend.h"
#include "render/holter/wording.h"

#define LINE_EM 1.65
#define FIGURES_SHARE 0.3
#define GUTTER_EM 4

/* A table that is written from the top down. */
typedef struct {
    cairo_t *cr;
    const IsoChartFrame *frame;
    double x;
    double y;
    double width;
} Table;

static void put(const Table *table, double from, double to, IsoLabelStyle style, const char *text)
{
    style.size = table->frame->em;
    style.middle = TRUE;
    style.max_width = (to - from) * table->width;
    style.max_lines = 1;
    iso_label_draw(table->cr,
                   table->x + (style.align == ISO_ALIGN_RIGHT ? to : from) * table->width,
                   table->y + LINE_EM * style.size / 2, &style, text);
}

static void end_line(Table *table, double opacity)
{
    const IsoChartFrame *frame = table->frame;
    table->y += LINE_EM * frame->em;
    iso_stroke_line(table->cr, table->x, table->y, table->x + table->width, table->y,
                    0.05 * frame->em, iso_colour_fade(frame->palette->rule, opacity));
}

/* Takes `value`. */
static void add_figure(Table *table, const char *name, char *value)
{
    IsoColour ink = table->frame->palette->text;
    put(table, 0, 0.6, (IsoLabelStyle){.colour = ink}, name);
    put(table, 0.5, 1, (IsoLabelStyle){.colour = ink, .align = ISO_ALIGN_RIGHT, .bold = TRUE},
        value);
    end_line(table, 0.4);
    g_free(value);
}

static char *format_share(guint count, guint all)
{
    return g_strdup_printf(_("%u (%.1f %%)"), count, 100.0 * count / MAX(all, 1));
}

static char *format_figure(const char *format, double value)
{
    return isnan(value) ? g_strdup("–") : g_strdup_printf(format, value);
}

static double draw_figures(Table table, const IsoTally *whole)
{
    guint beats = whole->beats;

    put(&table, 0, 1, (IsoLabelStyle){.colour = table.frame->palette->text, .bold = TRUE},
        _("Recording"));
    end_line(&table, 1);
    add_figure(&table, _("Length"), iso_format_duration(whole->span.end_us));
    add_figure(&table, _("Readable"), iso_format_duration(whole->readable_us));
    add_figure(&table, _("Beats"), g_strdup_printf("%u", beats));
    add_figure(&table, _("Ventricular"), format_share(whole->ventricular, beats));
    add_figure(&table, _("Supraventricular"), format_share(whole->supraventricular, beats));
    add_figure(&table, _("Fusion"), format_share(whole->fusion, beats));
    add_figure(&table, _("Paced or unknown"), format_share(whole->unknown, beats));
    add_figure(&table, _("Slowest rate"), format_figure(_("%.0f bpm"), whole->slowest_bpm));
    add_figure(&table, _("Mean rate"), format_figure(_("%.0f bpm"), whole->mean_bpm));
    add_figure(&table, _("Fastest rate"), format_figure(_("%.0f bpm"), whole->fastest_bpm));
    add_figure(&table, _("AF burden"), format_figure(_("%.1f %%"), iso_tally_af_percent(whole)));
    return table.y;
}

enum {
    KIND,
    COUNT,
    ACCEPTED,
    REJECTED,
    TOTAL,
    WORST,
    WHEN,
    COLUMNS
};

static void add_episode_line(Table *table, const char *const *cells, gboolean bold, IsoColour ink)
{
    static const double edges[COLUMNS + 1] = {0, 0.21, 0.3, 0.41, 0.52, 0.64, 0.85, 1};
    for (int i = 0; i < COLUMNS; i++) {
        IsoAlign align = i == KIND ? ISO_ALIGN_LEFT : ISO_ALIGN_RIGHT;
        if (cells[i])
            put(table, edges[i], edges[i + 1],
                (IsoLabelStyle){.colour = ink, .align = align, .bold = bold}, cells[i]);
    }
    end_line(table, bold ? 1 : 0.4);
}

static void add_kind(Table *table, const IsoHolter *holter, IsoEpisodeKind kind)
{
    guint counts[ISO_VERDICT_REJECTED + 1] = {0};
    IsoTime total_us = 0;
    for (guint i = 0; i < holter->episodes->len; i++) {
        const IsoEpisode *episode = &g_array_index(holter->episodes, IsoEpisode, i);
        if (episode->kind != kind)
            continue;
        counts[episode->verdict]++;
        if (episode->verdict != ISO_VERDICT_REJECTED)
            total_us += iso_episode_duration_us(episode);
    }

    g_autoptr(GArray) worst = iso_holter_list_worst(holter, kind, 1);
    /* A count of 0 would claim that it was looked for. */
    if (worst->len == 0 && (kind == ISO_EPISODE_FLUTTER ||
                            (kind == ISO_EPISODE_NO_BEATS && holter->record->channels->len == 0)))
        return;
    gboolean is_extreme = kind == ISO_EPISODE_SLOWEST || kind == ISO_EPISODE_FASTEST;
    char *cells[COLUMNS] = {g_strdup(iso_episode_kind_name(kind))};
    if (!is_extreme)
        cells[COUNT] =
            g_strdup_printf("%u", counts[ISO_VERDICT_OPEN] + counts[ISO_VERDICT_ACCEPTED]);
    cells[ACCEPTED] = g_strdup_printf("%u", counts[ISO_VERDICT_ACCEPTED]);
    cells[REJECTED] = g_strdup_printf("%u", counts[ISO_VERDICT_REJECTED]);
    if (worst->len > 0) {
        const IsoEpisode *episode = &g_array_index(worst, IsoEpisode, 0);
        cells[TOTAL] = is_extreme ? NULL : iso_format_duration(total_us);
        cells[WORST] = iso_episode_describe(episode);
        cells[WHEN] = iso_format_moment(holter->record, episode->span.start_us);
    }

    const IsoPalette *palette = table->frame->palette;
    add_episode_line(table, (const char *const *)cells, FALSE,
                     worst->len > 0 ? palette->text : palette->dim_text);
    for (int i = 0; i < COLUMNS; i++)
        g_free(cells[i]);
}

static double draw_episodes(Table table, const IsoHolter *holter)
{
    const char *const titles[COLUMNS] = {_("Episodes"),   _("Count"), _("Accepted"), _("Rejected"),
                                         _("Total time"), _("Worst"), _("At")};
    add_episode_line(&table, titles, TRUE, table.frame->palette->text);
    for (IsoEpisodeKind kind = 0; kind < ISO_EPISODE_KIND_COUNT; kind++)
        add_kind(&table, holter, kind);
    return table.y;
}

void iso_holter_summary_page_draw(cairo_t *cr, const IsoChartFrame *frame,
                                  const IsoHolterSummary *summary)
{
    cairo_rectangle_t area = frame->area;
    double em = frame->em;
    double split = FIGURES_SHARE * area.width;
    Table figures = {cr, frame, area.x, area.y, split - GUTTER_EM * em};
    Table episodes = {cr, frame, area.x + split, area.y, area.width - split};
    double y =
        fmax(draw_figures(figures, &summary->whole), draw_episodes(episodes, summary->holter));

    IsoLabelStyle note = {0.85 * em, frame->palette->dim_text, .max_width = area.width};
    g_autofree char *limits = iso_limits_describe(&summary->holter->limits);
    y += em / 2;
    y += iso_label_draw(cr, area.x, y, &note, limits).height;
    y += iso_label_draw(cr, area.x, y, &note,
                        _("Counts include unconfirmed episodes and leave out rejected ones."))
             .height;
    if (summary->whole.episodes[ISO_EPISODE_NO_BEATS] > 0)
        y += iso_label_draw(
                 cr, area.x, y, &note,
                 _("A stretch with no beats meets noise or an end of the recording. It may be "
                   "asystole or a loose electrode, and is not counted as a pause."))
                 .height;
    y += em;

    IsoChartFrame trend = {frame->palette, {area.x, y, area.width, area.y + area.height - y}, em};
    iso_trend_draw(cr, &trend, summary, summary->whole.span);
}
