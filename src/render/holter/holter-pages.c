#include "render/holter/holter-pages.h"

#include <glib/gi18n.h>

#include "analysis/episodes/examples.h"
#include "render/holter/episode-strip.h"
#include "render/holter/spread-plots.h"
#include "render/holter/summary-page.h"
#include "render/holter/template-card.h"
#include "render/holter/trend.h"
#include "render/holter/wording.h"

#define EM_MM 3.0
#define CAPTION_MM 5.0
#define TACHOGRAM_US (60 * ISO_SECOND)

enum {
    DAYS_PER_PAGE = 3,
    HOURS_PER_PAGE = 28,
    TEMPLATE_COLUMNS = 8,
    TEMPLATE_ROWS = 4,
    STRIPS_PER_PAGE = 3,
};

static cairo_t *add_page(IsoPages *pages, const char *title, IsoChartFrame *frame)
{
    frame->palette = iso_palette_get(ISO_THEME_PRINT);
    frame->em = EM_MM;
    return iso_pages_add(pages, title, &frame->area);
}

/* Takes shares of the frame's width and height. */
static IsoChartFrame get_part(const IsoChartFrame *frame, double x, double y, double width,
                              double height)
{
    cairo_rectangle_t area = frame->area;
    IsoChartFrame part = *frame;
    part.area = (cairo_rectangle_t){area.x + x * area.width, area.y + y * area.height,
                                    width * area.width, height * area.height};
    return part;
}

static IsoChartFrame draw_caption(cairo_t *cr, IsoChartFrame frame, const char *text)
{
    IsoLabelStyle style = {frame.em, frame.palette->text, .bold = TRUE,
                           .max_width = frame.area.width, .max_lines = 1};
    iso_label_draw(cr, frame.area.x, frame.area.y + 0.8, &style, text);
    frame.area.y += CAPTION_MM;
    frame.area.height -= CAPTION_MM;
    return frame;
}

/* The summary has the whole trend; one of several days gets each day by itself too. */
static void add_day_pages(IsoPages *pages, const IsoHolterSummary *summary)
{
    const IsoRecord *record = summary->holter->record;
    IsoChartFrame frame;
    cairo_t *cr = NULL;

    if (record->duration_us < ISO_DAY_US * 3 / 2)
        return;
    for (int day = 0; day * ISO_DAY_US < record->duration_us; day++) {
        double share = 1.0 / DAYS_PER_PAGE;
        if (day % DAYS_PER_PAGE == 0)
            cr = add_page(pages, _("Heart rate by day"), &frame);
        g_autofree char *start = iso_format_moment(record, day * ISO_DAY_US);
        IsoChartFrame part =
            draw_caption(cr, get_part(&frame, 0, day % DAYS_PER_PAGE * share, 1, share), start);
        iso_trend_draw(cr, &part, summary, (IsoSpan){day * ISO_DAY_US, (day + 1) * ISO_DAY_US});
    }
}

static void add_trend_page(IsoPages *pages, const IsoHolterSummary *summary)
{
    IsoChartFrame frame;
    cairo_t *cr = add_page(pages, _("Trends"), &frame);
    IsoChartFrame ventricular = get_part(&frame, 0, 0, 1, 0.23);
    IsoChartFrame supraventricular = get_part(&frame, 0, 0.24, 1, 0.23);
    IsoChartFrame histogram = get_part(&frame, 0, 0.49, 0.64, 0.51);
    IsoChartFrame pairs = get_part(&frame, 0.66, 0.49, 0.34, 0.51);

    iso_ectopy_bars_draw(cr, &ventricular, summary, ISO_BEAT_VENTRICULAR);
    iso_ectopy_bars_draw(cr, &supraventricular, summary, ISO_BEAT_SUPRAVENTRICULAR);
    iso_rr_histogram_draw(cr, &histogram, summary->spread);
    iso_rr_pairs_draw(cr, &pairs, summary->spread);
}

/* Row -1 is the heading. */
static void draw_hour(cairo_t *cr, const IsoChartFrame *line, const IsoHolterSummary *summary,
                      int row)
{
    const double first_width = 1.6;
    cairo_rectangle_t area = line->area;
    double width = area.width / (ISO_HOUR_COLUMN_COUNT - 1 + first_width);
    IsoLabelStyle style = {line->em, line->palette->text, .middle = TRUE,
                           .bold = row < 0 || row == (int)summary->hours->len};

    if (row % 2 != 0)
        iso_fill_rectangle(cr, area, iso_colour_fade(line->palette->shade, row < 0 ? 1 : 0.4));
    for (IsoHourColumn column = 0; column < ISO_HOUR_COLUMN_COUNT; column++) {
        g_autofree char *text = row < 0 ? g_strdup(iso_hour_column_title(column))
                                        : iso_hour_format_cell(summary, row, column);
        gboolean first = column == ISO_HOUR_START;
        style.align = first ? ISO_ALIGN_LEFT : ISO_ALIGN_RIGHT;
        style.max_width = first ? 0 : width - 1;
        iso_label_draw(cr, area.x + (first ? 1 : (first_width + column) * width - 1),
                       area.y + area.height / 2, &style, text);
    }
}

static void add_hour_pages(IsoPages *pages, const IsoHolterSummary *summary)
{
    const int heading_lines = 2;
    double share = 1.0 / (HOURS_PER_PAGE + heading_lines);
    IsoChartFrame frame;
    cairo_t *cr = NULL;

    for (int row = 0; row <= (int)summary->hours->len; row++) {
        if (row % HOURS_PER_PAGE == 0) {
            cr = add_page(pages, _("Hourly table"), &frame);
            IsoChartFrame heading = get_part(&frame, 0, 0, 1, heading_lines * share);
            draw_hour(cr, &heading, summary, -1);
        }
        IsoChartFrame line =
            get_part(&frame, 0, (row % HOURS_PER_PAGE + heading_lines) * share, 1, share);
        draw_hour(cr, &line, summary, row);
    }
}

/* The largest of each class, so that many normal shapes cannot crowd out one ventricular. */
static guint find_last_number(const GPtrArray *templates, guint room)
{
    for (guint last = room;; last--) {
        guint shown = 0;
        for (guint i = 0; i < templates->len; i++)
            shown += ((const IsoTemplate *)templates->pdata[i])->number <= last;
        if (shown <= room)
            return last;
    }
}

static gboolean add_template_page(IsoPages *pages, const IsoHolterSummary *summary, GError **error)
{
    const GPtrArray *templates = summary->templates;
    guint last_number = find_last_number(templates, TEMPLATE_COLUMNS * TEMPLATE_ROWS);
    IsoChartFrame frame;
    cairo_t *cr = add_page(pages, _("Templates"), &frame);
    IsoChartFrame cards = get_part(&frame, 0, 0, 1, 0.96);
    guint shown = 0;

    for (guint i = 0; i < templates->len; i++) {
        const IsoTemplate *source = templates->pdata[i];
        if (source->number > last_number)
            continue;
        guint row = shown / TEMPLATE_COLUMNS;
        guint column = shown++ % TEMPLATE_COLUMNS;
        IsoChartFrame card =
            get_part(&cards, (double)column / TEMPLATE_COLUMNS, (double)row / TEMPLATE_ROWS,
                     1.0 / TEMPLATE_COLUMNS, 1.0 / TEMPLATE_ROWS);
        if (!iso_template_card_draw(cr, &card, summary->holter->record, source, error))
            return FALSE;
        cairo_rectangle(cr, card.area.x, card.area.y, card.area.width, card.area.height);
        iso_set_colour(cr, frame.palette->rule);
        cairo_set_line_width(cr, 0.15);
        cairo_stroke(cr);
    }

    IsoLabelStyle note = {0.85 * frame.em, frame.palette->dim_text};
    iso_label_printf(cr, frame.area.x, cards.area.y + cards.area.height + 1.5, &note,
                     _("Templates shown: %u of %u. Each is scaled to fit and 640 ms wide."), shown,
                     templates->len);
    return TRUE;
}

static gboolean draw_episode(cairo_t *cr, IsoChartFrame frame, const IsoHolter *holter,
                             const IsoEpisode *episode, const IsoPaperSetup *setup, GError **error)
{
    g_autofree char *caption = iso_episode_format_caption(holter->record, episode);
    frame = draw_caption(cr, frame, caption);

    if (holter->record->channels->len == 0) {
        IsoTime start_us = MAX(0, episode->span.start_us - TACHOGRAM_US / 3);
        IsoSpan span = {start_us, start_us + TACHOGRAM_US};
        span.end_us += episode->kind == ISO_EPISODE_PAUSE ? iso_episode_duration_us(episode) : 0;
        iso_tachogram_draw(cr, &frame, holter, span, episode->span);
        return TRUE;
    }
    IsoPaperStrip strip = {.speed_mm_s = setup->speed_mm_s,
                           .gain_mm_mv = setup->gain_mm_mv,
                           .filters = setup->filters};
    return iso_episode_strip_draw(cr, frame.palette, holter, episode->span, strip, frame.area,
                                  error);
}

static gboolean add_strip_pages(IsoPages *pages, const IsoHolter *holter,
                                const IsoPaperSetup *setup, GError **error)
{
    g_autoptr(GArray) examples = iso_holter_choose_examples(holter);
    double share = 1.0 / STRIPS_PER_PAGE;
    IsoChartFrame frame;
    cairo_t *cr = NULL;

    for (guint i = 0; i < examples->len; i++) {
        if (i % STRIPS_PER_PAGE == 0)
            cr = add_page(pages, _("Worst episodes"), &frame);
        if (!draw_episode(cr, get_part(&frame, 0, i % STRIPS_PER_PAGE * share, 1, share), holter,
                          &g_array_index(examples, IsoEpisode, i), setup, error))
            return FALSE;
    }
    return TRUE;
}

gboolean iso_holter_add_pages(IsoPages *pages, const IsoRecord *record, const IsoRhythm *rhythm,
                              const IsoPaperSetup *setup, const IsoLimits *limits,
                              const IsoJob *job, GError **error)
{
    IsoLimits chosen = limits ? *limits : iso_limits_standard();
    g_autoptr(IsoHolter) holter = iso_holter_new(record, rhythm, &chosen, NULL, job, error);
    if (!holter)
        return FALSE;

    g_autoptr(IsoHolterSummary) summary = iso_holter_summary_new(holter);
    IsoChartFrame frame;
    cairo_t *cr = add_page(pages, _("Holter summary"), &frame);
    iso_holter_summary_page_draw(cr, &frame, summary);
    add_day_pages(pages, summary);
    add_trend_page(pages, summary);
    add_hour_pages(pages, summary);
    if (record->channels->len > 0 && summary->templates->len > 0 &&
        !add_template_page(pages, summary, error))
        return FALSE;
    return add_strip_pages(pages, holter, setup, error);
}
