#include "render/report/pages.h"

#include <glib/gi18n.h>

#include "render/report/heading.h"

/* Leaves Letter just wide enough for ten seconds and their calibration pulse. */
#define MARGIN_MM 8.0
#define HEADING_MM 13.0
#define SUMMARY_LINE_MM 4.0
#define FOOTER_MM 5.0
#define SMALL_EM_MM 2.6
#define SMALLEST_EM_MM 1.8
/* Sets how finely traces are recorded: at two columns for each unit, about 300 to the inch. */
#define RECORDED_UNITS_PER_MM 6.0

typedef struct {
    char *title;
    char *measurements; /* these two may be empty */
    char *statements;
    cairo_surface_t *recording;
} Page;

struct IsoPages {
    double width_mm;
    double height_mm;
    char *name;
    char *patient;
    char *recording;
    char *file;
    char *status;
    gboolean confirmed;
    char *measurements; /* for the pages to come */
    char *statements;
    GArray *pages;
    cairo_t *cr;
};

static void clear_page(gpointer data)
{
    Page *page = data;
    g_free(page->title);
    g_free(page->measurements);
    g_free(page->statements);
    cairo_surface_destroy(page->recording);
}

static char *join_measurements(const IsoMeasurements *measurements)
{
    GString *line = g_string_new(NULL);
    if (measurements) {
        IsoHeadingValue values[ISO_HEADING_VALUES];
        iso_heading_list_values(measurements, values);
        for (int i = 0; i < ISO_HEADING_VALUES; i++)
            g_string_append_printf(line, "%s%s %s", i > 0 ? " · " : "", values[i].name,
                                   values[i].value);
    }
    return g_string_free(line, FALSE);
}

static char *join_statements(const IsoReport *report)
{
    GString *line = g_string_new(NULL);
    for (guint i = 0; report && i < report->statements->len; i++)
        g_string_append_printf(line, "%s%s", i > 0 ? " · " : "",
                               g_array_index(report->statements, IsoStatement, i).text);
    if (report && report->comment && report->comment[0])
        g_string_append_printf(line, "%s%s", line->len > 0 ? " · " : "", report->comment);
    return g_string_free(line, FALSE);
}

IsoPages *iso_pages_new(const IsoRecord *record, IsoPageSize size, const IsoReport *report)
{
    const IsoPatient *patient = iso_record_get_patient(record);
    char *name = iso_patient_format_name(patient);
    IsoPages *self = g_new(IsoPages, 1);
    *self = (IsoPages){
        .width_mm = size == ISO_PAGE_LETTER ? 279.4 : 297,
        .height_mm = size == ISO_PAGE_LETTER ? 215.9 : 210,
        .name = name ? name : g_strdup(_("No name")),
        .patient = iso_heading_describe_patient(patient),
        .recording = iso_heading_describe_recording(record),
        .file = record->path ? g_filename_display_basename(record->path) : g_strdup(""),
        .status = iso_heading_is_confirmed_in_file(record, report)
                      ? iso_heading_describe_status_in_file(report)
                      : iso_heading_describe_status(report),
        .confirmed = report && report->status == ISO_REPORT_CONFIRMED,
        .pages = g_array_new(FALSE, FALSE, sizeof(Page)),
    };
    g_array_set_clear_func(self->pages, clear_page);
    iso_pages_set_summary(self, NULL, NULL);
    return self;
}

void iso_pages_free(IsoPages *pages)
{
    g_clear_pointer(&pages->cr, cairo_destroy);
    g_array_unref(pages->pages);
    g_free(pages->name);
    g_free(pages->patient);
    g_free(pages->recording);
    g_free(pages->file);
    g_free(pages->status);
    g_free(pages->measurements);
    g_free(pages->statements);
    g_free(pages);
}

void iso_pages_set_summary(IsoPages *pages, const IsoMeasurements *measurements,
                           const IsoReport *report)
{
    g_free(pages->measurements);
    g_free(pages->statements);
    pages->measurements = join_measurements(measurements);
    pages->statements = join_statements(report);
}

cairo_t *iso_pages_add(IsoPages *pages, const char *title, cairo_rectangle_t *body)
{
    cairo_rectangle_t extents = {0, 0, ceil(pages->width_mm * RECORDED_UNITS_PER_MM),
                                 ceil(pages->height_mm * RECORDED_UNITS_PER_MM)};
    Page page = {g_strdup(title), g_strdup(pages->measurements), g_strdup(pages->statements),
                 cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &extents)};
    g_array_append_val(pages->pages, page);
    g_clear_pointer(&pages->cr, cairo_destroy);
    pages->cr = cairo_create(page.recording);
    cairo_scale(pages->cr, RECORDED_UNITS_PER_MM, RECORDED_UNITS_PER_MM);

    double top = MARGIN_MM + HEADING_MM + (page.measurements[0] ? SUMMARY_LINE_MM : 0) +
                 (page.statements[0] ? SUMMARY_LINE_MM : 0);
    *body = (cairo_rectangle_t){MARGIN_MM, top, pages->width_mm - 2 * MARGIN_MM,
                                pages->height_mm - MARGIN_MM - FOOTER_MM - top};
    return pages->cr;
}

guint iso_pages_count(const IsoPages *pages)
{
    return pages->pages->len;
}

void iso_pages_get_size(const IsoPages *pages, double *width_mm, double *height_mm)
{
    *width_mm = pages->width_mm;
    *height_mm = pages->height_mm;
}

static void draw_fitted(cairo_t *cr, double x, double y, IsoLabelStyle style, double width,
                        const char *text)
{
    style.middle = TRUE;
    style.max_width = width;
    iso_label_draw_fitted(cr, x, y, style, SMALLEST_EM_MM, text);
}

static void draw_heading(const IsoPages *self, const Page *page, cairo_t *cr)
{
    const IsoPalette *palette = iso_palette_get(ISO_THEME_PRINT);
    double left = MARGIN_MM;
    double right = self->width_mm - MARGIN_MM;
    double width = right - left;
    double first = MARGIN_MM + 2.6;
    double second = MARGIN_MM + 8.2;

    IsoLabelStyle style = {.size = 4.6, .colour = palette->text, .bold = TRUE};
    draw_fitted(cr, left, first, style, 0.44 * width, self->name);
    style.size = 3.4;
    draw_fitted(cr, left + 0.46 * width, first, style, 0.22 * width, page->title);
    style.align = ISO_ALIGN_RIGHT;
    style.colour = self->confirmed ? palette->text : palette->warning;
    draw_fitted(cr, right, first, style, 0.31 * width, self->status);

    style = (IsoLabelStyle){.size = 3.2, .colour = palette->text};
    draw_fitted(cr, left, second, style, 0.56 * width, self->patient);
    style.align = ISO_ALIGN_RIGHT;
    draw_fitted(cr, right, second, style, 0.42 * width, self->recording);
    double rule = MARGIN_MM + HEADING_MM - 1.5;
    iso_stroke_line(cr, left, rule, right, rule, 0.2, palette->rule);

    style = (IsoLabelStyle){.size = SMALL_EM_MM, .colour = palette->text};
    double y = rule + 0.7 * SUMMARY_LINE_MM;
    draw_fitted(cr, left, y, style, width, page->measurements);
    draw_fitted(cr, left, page->measurements[0] ? y + SUMMARY_LINE_MM : y, style, width,
                page->statements);
}

static void draw_footer(const IsoPages *self, guint index, cairo_t *cr)
{
    double y = self->height_mm - MARGIN_MM - FOOTER_MM / 2 + 0.5;
    double third = (self->width_mm - 2 * MARGIN_MM) / 3;
    IsoLabelStyle style = {.size = SMALL_EM_MM,
                           .colour = iso_palette_get(ISO_THEME_PRINT)->dim_text};
    g_autofree char *product =
        g_strdup_printf(_("Isoline %s · Not a certified medical device"), ISO_VERSION);
    draw_fitted(cr, MARGIN_MM, y, style, third, product);
    style.align = ISO_ALIGN_CENTRE;
    draw_fitted(cr, self->width_mm / 2, y, style, third, self->file);
    style.align = ISO_ALIGN_RIGHT;
    g_autofree char *number = g_strdup_printf(_("Page %u of %u"), index + 1, self->pages->len);
    draw_fitted(cr, self->width_mm - MARGIN_MM, y, style, third, number);
}

void iso_pages_draw(const IsoPages *pages, guint index, cairo_t *cr)
{
    const Page *page = &g_array_index(pages->pages, Page, index);
    cairo_save(cr);
    draw_heading(pages, page, cr);
    draw_footer(pages, index, cr);
    cairo_scale(cr, 1 / RECORDED_UNITS_PER_MM, 1 / RECORDED_UNITS_PER_MM);
    cairo_set_source_surface(cr, page->recording, 0, 0);
    cairo_paint(cr);
    cairo_restore(cr);
}
