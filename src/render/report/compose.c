#include "render/report/compose.h"

#include <glib/gi18n.h>

#include "render/holter/holter-pages.h"
#include "render/paper/strip.h"
#include "render/report/tracing-pages.h"
#include "render/variability/report.h"

#define BOOKMARKS_PER_PAGE 3
#define BOOKMARK_CAPTION_MM 5.0

static gboolean draw_bookmark(cairo_t *cr, const IsoReportContents *contents, const IsoMark *mark,
                              cairo_rectangle_t area, GError **error)
{
    const IsoPalette *palette = iso_palette_get(ISO_THEME_PRINT);
    g_autofree char *time = iso_record_format_time(contents->record, mark->span.start_us);
    IsoLabelStyle style = {.size = 3.2,
                           .colour = palette->text,
                           .bold = TRUE,
                           .max_width = area.width,
                           .max_lines = 1};
    iso_label_printf(cr, area.x, area.y + 0.5, &style, "%s  %s", time,
                     mark->text ? mark->text : "");

    IsoPaperStrip strip = {
        .record = contents->record,
        .rhythm = contents->rhythm,
        .speed_mm_s = contents->setup.speed_mm_s,
        .gain_mm_mv = contents->setup.gain_mm_mv,
        .filters = contents->setup.filters,
        .omitted = ~contents->setup.overlays,
    };
    IsoTime length_us = iso_paper_strip_get_duration(&strip, area.width);
    IsoTime marked_us = MAX(0, mark->span.end_us - mark->span.start_us);
    strip.start_us = MIN(mark->span.start_us - MAX(0, length_us - marked_us) / 2,
                         contents->record->duration_us - length_us);
    area.y += BOOKMARK_CAPTION_MM;
    area.height -= BOOKMARK_CAPTION_MM;
    return iso_paper_strip_draw(cr, palette, &strip, area, error);
}

static gboolean add_bookmark_pages(IsoPages *pages, const IsoReportContents *contents,
                                   const IsoJob *job, GError **error)
{
    const GPtrArray *marks = contents->record->review->marks;
    cairo_t *cr = NULL;
    cairo_rectangle_t body = {0};
    guint drawn = 0;
    for (guint i = 0; i < marks->len; i++) {
        const IsoMark *mark = marks->pdata[i];
        if (mark->kind != ISO_MARK_BOOKMARK)
            continue;
        guint place = drawn++ % BOOKMARKS_PER_PAGE;
        if (place == 0)
            cr = iso_pages_add(pages, _("Bookmarked strips"), &body);
        double height = body.height / BOOKMARKS_PER_PAGE;
        cairo_rectangle_t area = {body.x, body.y + place * height, body.width, height};
        if (!iso_job_step(job, (double)i / marks->len, error) ||
            !draw_bookmark(cr, contents, mark, area, error))
            return FALSE;
    }
    return TRUE;
}

IsoPages *iso_report_compose(const IsoReportContents *contents, const IsoJob *job, GError **error)
{
    const IsoRecord *record = contents->record;
    g_autoptr(IsoPages) pages = iso_pages_new(record, contents->page_size, contents->report);
    /* What was measured and proposed for ten seconds must not head the pages on a whole day. */
    const IsoReport *overall = record->review->report ? contents->report : record->stored_report;
    iso_pages_set_summary(pages, NULL, overall);
    if (contents->rhythm && record->duration_us >= ISO_HOLTER_SHORTEST_US &&
        !iso_holter_add_pages(pages, record, contents->rhythm, &contents->setup, contents->limits,
                              job, error))
        return NULL;

    gboolean has_tracing = record->channels->len > 0;
    if ((has_tracing || record->review->report || iso_pages_count(pages) == 0) &&
        !iso_tracing_pages_add(pages, contents, job, error))
        return NULL;
    if (record->duration_us > ISO_LONGEST_RESTING_US)
        iso_pages_set_summary(pages, NULL, overall);
    if (has_tracing && contents->with_bookmarks && !add_bookmark_pages(pages, contents, job, error))
        return NULL;
    if (contents->rhythm && (contents->with_variability || iso_survey_applies(record)) &&
        !iso_variability_add_pages(pages, record, contents->rhythm, contents->variability, job,
                                   error))
        return NULL;
    return g_steal_pointer(&pages);
}
