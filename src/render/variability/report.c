#include "render/variability/report.h"

#include <glib/gi18n.h>

#include "render/variability/charts.h"
#include "render/variability/tables.h"
#include "render/variability/wording.h"

#define EM_MM 2.9
#define SMALL_EM_MM 2.6
#define ROW_MM 4.4
#define GAP_MM 6.0
#define HEADING_MM 6.0

#define STRESS_MM 34.0
#define VARIABILITY_MM 46.0
#define GAUGE_WIDTH_MM 62.0
#define TABLE_WIDTH_MM 76.0
#define PRESSURE_MM 72.0

/* Sections follow each other down the page. */
typedef struct {
    cairo_t *cr;
    const IsoPalette *palette;
    const IsoSurvey *survey;
    cairo_rectangle_t rest;
} Page;

static cairo_rectangle_t take_top(cairo_rectangle_t *area, double height)
{
    cairo_rectangle_t top = {area->x, area->y, area->width, height};
    area->y += height;
    area->height -= height;
    return top;
}

static cairo_rectangle_t take_left(cairo_rectangle_t *area, double width)
{
    cairo_rectangle_t left = {area->x, area->y, width, area->height};
    area->x += width + GAP_MM;
    area->width -= width + GAP_MM;
    return left;
}

static void draw_chart(const Page *page, IsoChartFunc chart, cairo_rectangle_t area)
{
    chart(page->cr, (IsoPlot){page->palette, area, SMALL_EM_MM}, page->survey);
}

/* Takes `text`, and its room from the top of the area. */
static void draw_note(const Page *page, cairo_rectangle_t *area, IsoColour colour, char *text)
{
    IsoLabelStyle style = {SMALL_EM_MM, colour, .max_width = area->width};
    take_top(area, iso_label_draw(page->cr, area->x, area->y, &style, text).height + 1);
    g_free(text);
}

static void draw_heading(Page *page, const char *title, gboolean research, const char *remark)
{
    cairo_rectangle_t line = take_top(&page->rest, HEADING_MM);
    double right = line.x + line.width;
    double middle = line.y + 0.45 * line.height;
    IsoLabelStyle bold = {1.15 * EM_MM, page->palette->text, .bold = TRUE, .middle = TRUE};
    IsoLabelStyle label = {EM_MM, page->palette->warning, .middle = TRUE};
    IsoLabelStyle dim = {EM_MM, page->palette->dim_text, ISO_ALIGN_RIGHT, .middle = TRUE};
    double width = iso_label_draw(page->cr, line.x, middle, &bold, title).width;
    if (research)
        iso_label_draw(page->cr, line.x + width + EM_MM, middle, &label, iso_wording_research());
    iso_label_draw(page->cr, right, middle, &dim, remark);
    double rule = line.y + 0.85 * line.height;
    iso_stroke_line(page->cr, line.x, rule, right, rule, 0.15, page->palette->rule);
}

/* Takes the table. Values are set from the right, each column as wide as it needs. */
static void draw_table(const Page *page, IsoTextTable table, cairo_rectangle_t area)
{
    guint rows = table.cells->len / table.columns;
    double right = area.x + area.width;
    for (guint column = table.columns; column-- > 0;) {
        double widest = 0;
        for (guint row = 0; row < rows; row++) {
            IsoLabelStyle style = {EM_MM, page->palette->text,
                                   column > 0 ? ISO_ALIGN_RIGHT : ISO_ALIGN_LEFT, .bold = row == 0};
            const char *text = table.cells->pdata[row * table.columns + column];
            cairo_rectangle_t drawn = iso_label_draw(page->cr, column > 0 ? right : area.x,
                                                     area.y + row * ROW_MM, &style, text);
            widest = fmax(widest, drawn.width);
        }
        right -= fmax(widest, 3 * EM_MM) + 1.5 * EM_MM;
    }
    iso_text_table_clear(&table);
}

static void draw_variability(Page *page)
{
    const IsoVariability *variability = page->survey->variability;
    g_autofree char *span = iso_wording_span(page->survey);
    draw_heading(page, _("Heart-rate variability"), FALSE, span);
    cairo_rectangle_t row = take_top(&page->rest, VARIABILITY_MM);
    draw_table(page, iso_table_time_domain(variability), take_left(&row, TABLE_WIDTH_MM));
    draw_table(page, iso_table_spectrum_and_shape(variability), take_left(&row, TABLE_WIDTH_MM));
    draw_chart(page, iso_chart_spectrum, row);

    g_autofree char *intervals = iso_wording_intervals(&variability->intervals);
    g_autofree char *method = iso_wording_method(variability);
    g_auto(GStrv) causes = g_strsplit(intervals, "\n", -1);
    draw_note(page, &page->rest, page->palette->text, g_strjoinv(" · ", causes));
    draw_note(page, &page->rest, page->palette->dim_text,
              g_strdup(g_strdelimit(method, "\n", ' ')));
    if (iso_survey_leaves_sinus_rhythm(page->survey))
        draw_note(page, &page->rest, page->palette->warning,
                  iso_wording_fibrillation(page->survey));
}

static void draw_stress(Page *page)
{
    g_autofree char *baselines =
        iso_wording_baselines(&page->survey->variability->options.baselines);
    draw_heading(page, _("Stress score"), TRUE, baselines);
    cairo_rectangle_t row = take_top(&page->rest, STRESS_MM);
    draw_chart(page, iso_chart_stress_gauge, take_left(&row, GAUGE_WIDTH_MM));
    draw_chart(page, iso_chart_stress_trend, row);
}

static void draw_natural_time(Page *page)
{
    const IsoVariability *variability = page->survey->variability;
    draw_heading(page, _("Entropy in natural time"), TRUE, "");
    cairo_rectangle_t row = page->rest;
    cairo_rectangle_t left = take_left(&row, TABLE_WIDTH_MM);
    IsoTextTable table = iso_table_natural_time(variability);
    guint rows = table.cells->len / table.columns;
    draw_table(page, table, take_top(&left, rows * ROW_MM + 1));
    draw_note(page, &left, page->palette->text, iso_wording_natural_time(variability));
    draw_chart(page, iso_chart_lambda_map, take_left(&row, (row.width - GAP_MM) / 2));
    draw_chart(page, iso_chart_big_lambda_map, row);
}

static char *list_cuffs(const IsoSurvey *survey)
{
    GString *text = g_string_new(_("Cuff readings"));
    for (guint i = 0; i < survey->cuffs->len; i++) {
        g_autofree char *reading =
            iso_wording_cuff(survey->record, &g_array_index(survey->cuffs, IsoCuff, i));
        g_string_append_printf(text, "%s%s", i == 0 ? ": " : " · ", reading);
    }
    return g_string_free(text, FALSE);
}

static void draw_pulse(Page *page)
{
    const IsoSurvey *survey = page->survey;
    g_autofree char *span = iso_wording_span(survey);
    if (survey->cuffs->len > 0) {
        draw_heading(page, _("Blood pressure"), TRUE, iso_pressure_method_name(survey->method));
        draw_chart(page, iso_chart_pressure, take_top(&page->rest, PRESSURE_MM));
        if (survey->pressure != NULL) {
            draw_note(page, &page->rest, page->palette->text,
                      iso_wording_pressure(survey->pressure, survey->variability->options.span));
        }
        draw_note(page, &page->rest, page->palette->dim_text, list_cuffs(survey));
    }
    if (survey->transits != NULL) {
        draw_heading(page, _("Pulse transit time"), FALSE, span);
        draw_note(page, &page->rest, page->palette->text, iso_wording_transit(survey));
        draw_chart(page, iso_chart_transit,
                   take_top(&page->rest, fmin(PRESSURE_MM, page->rest.height)));
    }
}

gboolean iso_variability_add_pages(IsoPages *pages, const IsoRecord *record,
                                   const IsoRhythm *rhythm, const IsoSurveyOptions *options,
                                   const IsoJob *job, GError **error)
{
    IsoSurveyOptions usual = iso_survey_default_options();
    g_autoptr(IsoSurvey) survey =
        iso_survey_new(record, rhythm, options != NULL ? options : &usual, NULL, job, error);
    if (survey == NULL)
        return FALSE;

    Page page = {.palette = iso_palette_get(ISO_THEME_PRINT), .survey = survey};
    page.cr = iso_pages_add(pages, _("Variability"), &page.rest);
    draw_variability(&page);
    draw_stress(&page);
    draw_natural_time(&page);

    if (survey->method != ISO_PRESSURE_METHOD_COUNT &&
        (survey->cuffs->len > 0 || survey->transits != NULL)) {
        page.cr = iso_pages_add(pages, _("Pulse and pressure"), &page.rest);
        draw_pulse(&page);
    }
    return TRUE;
}
