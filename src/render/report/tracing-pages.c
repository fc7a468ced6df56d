#include "render/report/tracing-pages.h"

#include <glib/gi18n.h>

#include "render/paper/trace.h"
#include "render/report/results.h"

#define UNMEASURED_SPAN_US (10 * ISO_SECOND)
/* Twelve rows fit one page at the standard gain. */
#define LEAST_PITCH_MV 1.05
#define LEAST_PITCH_MM 10.5
/* So few rows do not fill a page, and the next stretch of time follows below them. */
#define MAX_BANDED_ROWS 3
#define BAND_PITCH_MV 3.0
#define BAND_GAP_MM 2.0
/* The rows of a band stay together, also under the measurements of the first page. */
#define MAX_BAND_MM 126.0
/* Devices record a little more than their ten seconds, which is not worth a page. */
#define LONGEST_LEFT_OUT_US ISO_SECOND
/* Less would read as "0.0 s". */
#define SHORTEST_MENTIONED_US (50 * ISO_MILLISECOND)

typedef struct {
    IsoPages *pages;
    const IsoReportContents *contents;
    char *title;
    cairo_t *cr;
    cairo_rectangle_t room; /* what is left of the page */
} Flow;

static IsoSpan choose_span(const IsoReportContents *contents)
{
    IsoTime duration_us = contents->record->duration_us;
    if (duration_us <= ISO_LONGEST_RESTING_US)
        return (IsoSpan){0, duration_us};
    if (contents->strip)
        return contents->strip->span;
    return (IsoSpan){contents->start_us, MIN(duration_us, contents->start_us + UNMEASURED_SPAN_US)};
}

/* It names the measured span wherever that is not all of the record. */
static char *make_title(const IsoReportContents *contents)
{
    const IsoRecord *record = contents->record;
    const IsoStrip *strip = contents->strip;
    if (!strip || strip->span.end_us - strip->span.start_us >= record->duration_us)
        return g_strdup(_("Electrocardiogram"));
    g_autofree char *from = iso_record_format_time(record, strip->span.start_us);
    g_autofree char *to = iso_record_format_time(record, strip->span.end_us);
    return g_strdup_printf(_("ECG, measured %s–%s"), from, to);
}

static gboolean draw_band(Flow *flow, const IsoSheetRequest *request, const char *caption,
                          GError **error)
{
    const IsoReportContents *contents = flow->contents;
    g_autoptr(IsoSheet) sheet = iso_sheet_new(contents->record, request, error);
    if (!sheet)
        return FALSE;

    IsoMargins margins = iso_sheet_get_margins(ISO_PRINT_EM_MM, FALSE);
    IsoSheetView view = {
        .palette = iso_palette_get(ISO_THEME_PRINT),
        .em = ISO_PRINT_EM_MM,
        .line_width = ISO_TRACE_LINE_MM,
        .caption = sheet->lacks_envelopes ? _("The sampling rate is too high to print.") : caption,
        .rhythm = contents->rhythm,
        .strip = contents->strip,
    };
    cairo_rectangle_t area = flow->room;
    area.height = request->height_mm + margins.top + margins.bottom;
    iso_sheet_draw_in(flow->cr, sheet, &view, area);
    flow->room.y += area.height + BAND_GAP_MM;
    flow->room.height -= area.height + BAND_GAP_MM;
    return TRUE;
}

/* One sheet's width of time, with its rows on as many pages as they need. `caption` may be NULL. */
static gboolean draw_stretch(Flow *flow, const IsoPaperSetup *setup, IsoSpan span,
                             const char *caption, GError **error)
{
    g_autoptr(GArray) places = iso_layout_arrange(flow->contents->record, setup);
    guint rows = iso_layout_count_rows(places);
    IsoMargins margins = iso_sheet_get_margins(ISO_PRINT_EM_MM, FALSE);
    double margins_mm = margins.top + margins.bottom;
    gboolean banded = rows <= MAX_BANDED_ROWS;
    double pitch_mm =
        fmax(LEAST_PITCH_MM, (banded ? BAND_PITCH_MV : LEAST_PITCH_MV) * setup->gain_mm_mv);
    if (banded)
        pitch_mm = fmin(pitch_mm, MAX_BAND_MM / MAX(1, rows));

    IsoSheetRequest request = {.setup = setup, .span = span};
    for (; request.first_row < rows; request.first_row += request.rows) {
        if (flow->room.height < margins_mm + pitch_mm * MIN(rows, MAX_BANDED_ROWS))
            flow->cr = iso_pages_add(flow->pages, flow->title, &flow->room);
        double height_mm = flow->room.height - margins_mm;
        request.rows = MIN(rows - request.first_row, MAX(1, (guint)(height_mm / pitch_mm)));
        request.height_mm = banded ? request.rows * pitch_mm : height_mm;
        if (!draw_band(flow, &request, caption, error))
            return FALSE;
    }
    return TRUE;
}

static char *mention_left_out(IsoTime rest_us)
{
    if (rest_us < SHORTEST_MENTIONED_US || rest_us > LONGEST_LEFT_OUT_US)
        return NULL;
    return g_strdup_printf(_("Last %.1f s not printed"), iso_time_to_s(rest_us));
}

static gboolean draw_tracing(Flow *flow, const IsoJob *job, GError **error)
{
    const IsoReportContents *contents = flow->contents;
    IsoPaperSetup setup = contents->setup;
    IsoSpan span = choose_span(contents);
    IsoTime sheet_us = iso_time_from_s(ISO_SHEET_WIDTH_MM / setup.speed_mm_s);
    for (IsoSpan stretch = {span.start_us, span.start_us + sheet_us};;
         stretch = (IsoSpan){stretch.end_us, stretch.end_us + sheet_us}) {
        IsoTime rest_us = span.end_us - stretch.end_us;
        g_autofree char *caption = mention_left_out(rest_us);
        if (!iso_job_step(job, 0, error) || !draw_stretch(flow, &setup, stretch, caption, error))
            return FALSE;
        if (rest_us <= LONGEST_LEFT_OUT_US)
            return TRUE;
        /* Columns of a short remainder would each hold less than a beat. */
        if (contents->record->duration_us - stretch.end_us <= sheet_us / 2)
            setup.layout = ISO_LAYOUT_STACKED;
    }
}

gboolean iso_tracing_pages_add(IsoPages *pages, const IsoReportContents *contents,
                               const IsoJob *job, GError **error)
{
    g_autofree char *title = make_title(contents);
    Flow flow = {pages, contents, title};
    iso_pages_set_summary(pages, NULL, NULL);
    flow.cr = iso_pages_add(pages, title, &flow.room);
    iso_pages_set_summary(pages, contents->strip ? contents->strip->reviewed : NULL,
                          contents->report);
    cairo_rectangle_t results = flow.room;
    results.height = ISO_RESULTS_HEIGHT_MM;
    g_autoptr(GPtrArray) rest = iso_results_draw(flow.cr, contents, results);
    flow.room.y += results.height;
    flow.room.height -= results.height;

    if (!draw_tracing(&flow, job, error))
        return FALSE;
    iso_results_add_pages(pages, rest);
    return TRUE;
}
