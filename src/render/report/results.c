#include "render/report/results.h"

#include <glib/gi18n.h>

#include "render/report/heading.h"

#define EM_MM 2.9
#define LINE_MM 3.6
#define LEAST_COLUMN_MM 27.0
#define VALUE_GAP_MM 3.0
#define COLUMN_GAP_MM 5.0
#define STATEMENT_COLUMNS 2
/* Even in the widest script, so many characters fit on one page. */
#define PARAGRAPH_CHARACTERS 1500

static IsoLabelStyle plain_style(void)
{
    return (IsoLabelStyle){.size = EM_MM, .colour = iso_palette_get(ISO_THEME_PRINT)->text};
}

static IsoLabelStyle dim_style(void)
{
    return (IsoLabelStyle){.size = EM_MM, .colour = iso_palette_get(ISO_THEME_PRINT)->dim_text};
}

/* Both return the width of their column. */
static double draw_names(cairo_t *cr, double x, double y, const IsoMeasurements *measurements)
{
    IsoHeadingValue values[ISO_HEADING_VALUES];
    iso_heading_list_values(measurements, values);
    IsoLabelStyle dim = dim_style();
    double width = 0;
    for (int i = 0; i < ISO_HEADING_VALUES; i++)
        width =
            fmax(width, iso_label_draw(cr, x, y + (i + 1) * LINE_MM, &dim, values[i].name).width);
    return fmax(LEAST_COLUMN_MM, width + VALUE_GAP_MM);
}

static double draw_values(cairo_t *cr, double x, double y, const char *source,
                          const IsoMeasurements *measurements, gboolean bold)
{
    IsoHeadingValue values[ISO_HEADING_VALUES];
    iso_heading_list_values(measurements, values);
    IsoLabelStyle dim = dim_style();
    IsoLabelStyle style = plain_style();
    style.bold = bold;
    double width = iso_label_draw(cr, x, y, &dim, source).width;
    for (int i = 0; i < ISO_HEADING_VALUES; i++)
        width = fmax(width,
                     iso_label_draw(cr, x, y + (i + 1) * LINE_MM, &style, values[i].value).width);
    return fmax(LEAST_COLUMN_MM, width + VALUE_GAP_MM);
}

/* It cannot stand in the row of either formula. Returns its width. */
static double draw_unstated_qtc(cairo_t *cr, double x, double y, const IsoMeasurements *stored)
{
    double qtc_ms = stored->values[ISO_MEASURE_QTC_UNSTATED_MS];
    IsoLabelStyle style = plain_style();
    if (!isfinite(qtc_ms))
        return 0;
    return iso_label_printf(cr, x, y, &style, _("QTc %.0f ms in the file, formula not stated"),
                            qtc_ms)
        .width;
}

static gboolean rests_on_reader(const IsoMeasurements *measurements)
{
    gboolean found = FALSE;
    for (int i = 0; i < ISO_MEASURE_COUNT; i++)
        found |= measurements->by_reader[i];
    return found;
}

static const char *name_our_values(const IsoReportContents *contents)
{
    if (iso_heading_is_confirmed_in_file(contents->record, contents->report))
        return _("Isoline, unconfirmed");
    return rests_on_reader(contents->strip->reviewed) ? _("Isoline, *reader") : "Isoline";
}

/* Returns the width that it took. */
static double draw_measurements(cairo_t *cr, const IsoReportContents *contents, double x, double y)
{
    const IsoMeasurements *ours = contents->strip ? contents->strip->reviewed : NULL;
    const IsoMeasurements *stored = contents->record->stored_measurements;
    if (!ours && !stored)
        return 0;

    double width = draw_names(cr, x, y, ours ? ours : stored);
    if (ours)
        width += draw_values(cr, x + width, y, name_our_values(contents), ours, TRUE);
    if (stored) {
        width += draw_values(cr, x + width, y, _("In the file"), stored, !ours);
        width =
            fmax(width, draw_unstated_qtc(cr, x, y + (ISO_HEADING_VALUES + 1) * LINE_MM, stored));
    }
    return width;
}

static void add_paragraphs(GPtrArray *paragraphs, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_auto(GStrv) lines = g_strsplit_set(valid, "\r\n", -1);
    for (char **line = lines; *line; line++) {
        glong length = g_utf8_strlen(*line, -1);
        for (glong start = 0; start < length; start += PARAGRAPH_CHARACTERS)
            g_ptr_array_add(
                paragraphs,
                g_utf8_substring(*line, start, MIN(length, start + PARAGRAPH_CHARACTERS)));
    }
}

static GPtrArray *list_paragraphs(const IsoReportContents *contents)
{
    const IsoReport *report = contents->report;
    GPtrArray *paragraphs = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < report->statements->len; i++) {
        const IsoStatement *statement = &g_array_index(report->statements, IsoStatement, i);
        /* A confirmed statement is the reader's, wherever it came from. */
        const char *format = "%s";
        if (report->status != ISO_REPORT_CONFIRMED && statement->origin != ISO_ORIGIN_READER)
            format = statement->origin == ISO_ORIGIN_FILE ? _("%s (file)") : _("%s (proposed)");
        g_autofree char *text = g_strdup_printf(format, statement->text);
        add_paragraphs(paragraphs, text);
    }
    if (report->comment)
        add_paragraphs(paragraphs, report->comment);

    const GPtrArray *warnings = contents->record->warnings;
    for (guint i = 0; i < warnings->len; i++) {
        g_autofree char *text = g_strdup_printf(_("Warning: %s"), (char *)warnings->pdata[i]);
        add_paragraphs(paragraphs, text);
    }
    return paragraphs;
}

/* Returns the index of the first paragraph that does not fit. */
static guint fill_column(cairo_t *cr, const GPtrArray *paragraphs, guint next,
                         cairo_rectangle_t area)
{
    IsoLabelStyle style = plain_style();
    style.max_width = area.width;
    for (double y = area.y; next < paragraphs->len; next++) {
        double height = iso_label_measure(cr, &style, paragraphs->pdata[next]).height;
        if (y + height > area.y + area.height)
            break;
        iso_label_draw(cr, area.x, y, &style, paragraphs->pdata[next]);
        y += fmax(height, LINE_MM);
    }
    return next;
}

GPtrArray *iso_results_draw(cairo_t *cr, const IsoReportContents *contents, cairo_rectangle_t area)
{
    double taken = draw_measurements(cr, contents, area.x, area.y);
    double pitch = (area.width - taken) / STATEMENT_COLUMNS;
    GPtrArray *paragraphs = list_paragraphs(contents);
    guint next = 0;
    for (int i = 0; i < STATEMENT_COLUMNS; i++) {
        cairo_rectangle_t column = {area.x + taken + i * pitch + COLUMN_GAP_MM, area.y,
                                    pitch - COLUMN_GAP_MM, area.height};
        /* The last line is kept for the word that more follows. */
        if (i == STATEMENT_COLUMNS - 1)
            column.height -= LINE_MM;
        next = fill_column(cr, paragraphs, next, column);
    }
    g_ptr_array_remove_range(paragraphs, 0, next);

    if (paragraphs->len > 0) {
        IsoLabelStyle style = plain_style();
        style.bold = TRUE;
        iso_label_draw(cr, area.x + area.width - pitch + COLUMN_GAP_MM,
                       area.y + area.height - LINE_MM - 0.5, &style,
                       _("The statements continue after the tracing."));
    }
    return paragraphs;
}

void iso_results_add_pages(IsoPages *pages, const GPtrArray *paragraphs)
{
    for (guint next = 0; next < paragraphs->len;) {
        cairo_rectangle_t body;
        cairo_t *cr = iso_pages_add(pages, _("Statements, continued"), &body);
        guint end = fill_column(cr, paragraphs, next, body);
        next = MAX(end, next + 1);
    }
}
