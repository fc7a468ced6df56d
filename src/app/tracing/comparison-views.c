#include "app/tracing/comparison-views.h"

#include <glib/gi18n.h>

#include "analysis/waves/names.h"
#include "app/tracing/preferences.h"
#include "app/tracing/same-patient.h"
#include "render/median/plot.h"
#include "render/paper/sheet-draw.h"
#include "render/paper/trace.h"
#include "render/report/heading.h"

#define EM_PX 12.0
#define CAPTION_PX 20.0
#define SMALLEST_CAPTION_PX 10.0
#define LINE_PX 1.25
#define LEAST_PX_MM 2.8
#define LEAST_PITCH_MM 20.0
#define LEAST_PITCH_MV 1.5
/* The median beats are drawn as on a sheet of this width. */
#define MEDIANS_WIDTH_MM 260.0
#define TABLE_COLUMNS 4

static const IsoPatient *get_patient(IsoDocument *document)
{
    return iso_record_get_patient(iso_document_get_record(document));
}

static gboolean other_is_later(const IsoDocumentPair *pair)
{
    return iso_recorded_later(get_patient(pair->other), get_patient(pair->open));
}

static const char *name_role(const IsoDocumentPair *pair, IsoDocument *document)
{
    if (document == pair->open)
        return _("This ECG");
    if (iso_recorded_later(get_patient(pair->open), get_patient(pair->other)))
        return _("Earlier");
    return other_is_later(pair) ? _("Later") : _("Other");
}

/* With the zone where the two differ in it, or the earlier ECG could show the later time. */
static char *describe_start(const IsoDocumentPair *pair, IsoDocument *document)
{
    g_autofree char *start = iso_heading_describe_start(get_patient(document));
    double offset_min = iso_patient_get_number(get_patient(document), ISO_FIELD_UTC_OFFSET_MIN);
    if (isnan(offset_min) ||
        iso_patient_field_equal(get_patient(pair->open), get_patient(pair->other),
                                ISO_FIELD_UTC_OFFSET_MIN))
        return g_steal_pointer(&start);
    int minutes = (int)fabs(offset_min);
    return g_strdup_printf("%s UTC%s%02d:%02d", start, offset_min < 0 ? "−" : "+", minutes / 60,
                           minutes % 60);
}

static void draw_caption(cairo_t *cr, const IsoDocumentPair *pair, IsoDocument *document, double y,
                         double width)
{
    const IsoPalette *palette = iso_tracing_get_palette();
    g_autofree char *name = iso_patient_format_name(get_patient(document));
    g_autofree char *patient = iso_heading_describe_patient(get_patient(document));
    g_autofree char *start = describe_start(pair, document);
    g_autofree char *text = g_strdup_printf("%s: %s · %s · %s", name_role(pair, document), start,
                                            name ? name : _("No name"), patient);
    IsoLabelStyle style = {.size = EM_PX + 1,
                           .colour = document == pair->open ? palette->trace : palette->other_trace,
                           .bold = TRUE,
                           .middle = TRUE,
                           .max_width = width - EM_PX};
    iso_label_draw_fitted(cr, EM_PX / 2, y + CAPTION_PX / 2, style, SMALLEST_CAPTION_PX, text);
}

static guint count_rows(IsoDocument *document, const IsoPaperSetup *setup)
{
    g_autoptr(GArray) places = iso_layout_arrange(iso_document_get_record(document), setup);
    return MAX(1, iso_layout_count_rows(places));
}

/* Of one of the two sheets. */
static double get_rows_height_mm(const IsoDocumentPair *pair)
{
    /* Cairo and GTK cannot show a taller picture. */
    const guint max_rows = 200;
    IsoPaperSetup setup = {0};
    iso_tracing_read_setup(&setup);
    return fmax(LEAST_PITCH_MM, LEAST_PITCH_MV * setup.gain_mm_mv) *
           MIN(max_rows, MAX(count_rows(pair->open, &setup), count_rows(pair->other, &setup)));
}

static double get_frame_px(void)
{
    IsoMargins margins = iso_sheet_get_margins(EM_PX, FALSE);
    return CAPTION_PX + margins.top + margins.bottom;
}

int iso_comparison_get_least_height(const IsoDocumentPair *pair)
{
    return (int)(2 * (get_frame_px() + LEAST_PX_MM * get_rows_height_mm(pair)));
}

static void draw_notice(cairo_t *cr, double x, double y, const char *text)
{
    IsoLabelStyle style = {.size = 1.2 * EM_PX,
                           .colour = iso_tracing_get_palette()->text,
                           .align = ISO_ALIGN_CENTRE,
                           .max_width = 1.6 * x};
    iso_label_draw(cr, x, y, &style, text);
}

/* `area` is in pixels. */
static void draw_tracing(cairo_t *cr, IsoDocument *document, const IsoPalette *palette,
                         cairo_rectangle_t area, double px_per_mm)
{
    IsoPaperSetup setup = {0};
    iso_tracing_read_setup(&setup);
    const IsoStrip *strip = iso_document_get_strip(document);
    IsoSheetView view = {
        .palette = palette,
        .area = {area.x / px_per_mm, area.y / px_per_mm, area.width / px_per_mm,
                 area.height / px_per_mm},
        .em = EM_PX / px_per_mm,
        .line_width = fmax(ISO_TRACE_LINE_MM, LINE_PX / px_per_mm),
        .rhythm = iso_document_get_rhythm(document),
        .strip = strip,
    };
    IsoTime start_us = strip ? strip->span.start_us : 0;
    IsoSheetRequest request = {
        .setup = &setup,
        .span = {start_us, start_us + iso_time_from_s(ISO_SHEET_WIDTH_MM / setup.speed_mm_s)},
        .height_mm = iso_sheet_view_get_body(&view).height,
    };
    g_autoptr(GError) error = NULL;
    g_autoptr(IsoSheet) sheet = iso_sheet_new(iso_document_get_record(document), &request, &error);
    if (!sheet) {
        draw_notice(cr, area.width / 2, area.y + area.height / 2, error->message);
        return;
    }
    cairo_save(cr);
    cairo_scale(cr, px_per_mm, px_per_mm);
    iso_sheet_draw_in(cr, sheet, &view, view.area);
    cairo_restore(cr);
}

void iso_comparison_draw_tracings(cairo_t *cr, const IsoDocumentPair *pair, int width, int height)
{
    IsoPalette palette = *iso_tracing_get_palette();
    iso_set_colour(cr, palette.paper);
    cairo_paint(cr);

    double half = floor(height / 2.0);
    double px_per_mm =
        fmin((width - iso_sheet_get_margins(EM_PX, FALSE).left - EM_PX) / ISO_SHEET_WIDTH_MM,
             (half - get_frame_px()) / get_rows_height_mm(pair));
    IsoDocument *documents[] = {pair->open, pair->other};
    for (int i = 0; i < 2 && px_per_mm > 0; i++) {
        draw_caption(cr, pair, documents[i], i * half, width);
        draw_tracing(cr, documents[i], &palette,
                     (cairo_rectangle_t){0, i * half + CAPTION_PX, width, half - CAPTION_PX},
                     px_per_mm);
        palette.trace = palette.other_trace;
    }
}

static gboolean is_analysing(IsoDocument *document)
{
    return !iso_document_get_rhythm(document) && !iso_document_get_analysis_problem(document);
}

void iso_comparison_draw_medians(cairo_t *cr, const IsoDocumentPair *pair, int width, int height)
{
    const IsoPalette *palette = iso_tracing_get_palette();
    iso_set_colour(cr, palette->paper);
    cairo_paint(cr);
    draw_caption(cr, pair, pair->open, 0, width);
    draw_caption(cr, pair, pair->other, CAPTION_PX, width);

    const IsoStrip *open = iso_document_get_strip(pair->open);
    const IsoStrip *other = iso_document_get_strip(pair->other);
    if (!open || !other || !open->median || !other->median) {
        draw_notice(cr, width / 2.0, height / 2.0,
                    is_analysing(pair->open) || is_analysing(pair->other)
                        ? _("Analysing…")
                        : _("Both recordings need a median beat."));
        return;
    }
    double px_per_mm = width / MEDIANS_WIDTH_MM;
    cairo_translate(cr, 0, 2 * CAPTION_PX);
    cairo_scale(cr, px_per_mm, px_per_mm);
    IsoMedianPlot plot = {.beat = open->median,
                          .bounds_ms = open->reviewed->bounds_ms,
                          .other = other->median,
                          .other_bounds_ms = other->reviewed->bounds_ms};
    iso_median_plot_draw(
        cr, palette, &plot, NULL,
        (cairo_rectangle_t){0, 0, MEDIANS_WIDTH_MM, (height - 2 * CAPTION_PX) / px_per_mm});
}

static GtkWidget *add_text(GtkGrid *grid, int column, int row, const char *text, const char *style)
{
    GtkWidget *label = gtk_label_new(text);
    gtk_label_set_xalign(GTK_LABEL(label), column == 0 ? 0 : 1);
    gtk_widget_add_css_class(label, style);
    gtk_grid_attach(grid, label, column, row, 1, 1);
    return label;
}

static double get_value(IsoDocument *document, IsoMeasure measure)
{
    const IsoStrip *strip = iso_document_get_strip(document);
    return strip ? round(strip->reviewed->values[measure]) : NAN;
}

/* A star marks a value that rests on a reader's mark. */
static char *format_value(IsoDocument *document, IsoMeasure measure)
{
    const IsoStrip *strip = iso_document_get_strip(document);
    g_autofree char *number = iso_measure_format(get_value(document, measure));
    return g_strconcat(number, strip && strip->reviewed->by_reader[measure] ? "*" : "", NULL);
}

static gboolean is_corrected(IsoDocument *document)
{
    const IsoStrip *strip = iso_document_get_strip(document);
    return strip && iso_strip_is_edited(strip);
}

static void add_measure(GtkGrid *grid, const IsoDocumentPair *pair, IsoMeasure measure, int row)
{
    double open = get_value(pair->open, measure);
    double other = get_value(pair->other, measure);
    double change = other_is_later(pair) ? other - open : open - other;
    /* An axis turns the short way round. */
    if (measure >= ISO_MEASURE_P_AXIS_DEG)
        change = remainder(change, 360);

    const IsoMeasureName *name = iso_measure_name(measure);
    g_autofree char *title = g_strdup_printf("%s, %s", _(name->label), _(name->unit));
    g_autofree char *other_text = format_value(pair->other, measure);
    g_autofree char *open_text = format_value(pair->open, measure);
    g_autofree char *number = iso_measure_format(change);
    g_autofree char *change_text = g_strconcat(change > 0 ? "+" : "", number, NULL);
    g_autofree char *spoken = g_strdup_printf(_("Change in %s: %s"), title, change_text);
    add_text(grid, 0, row, title, "dim-label");
    add_text(grid, 1, row, other_text, "numeric");
    add_text(grid, 2, row, open_text, "numeric");
    gtk_accessible_update_property(GTK_ACCESSIBLE(add_text(grid, 3, row, change_text, "heading")),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, spoken, -1);
}

static void add_footnote(GtkGrid *grid, const char *text)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                    "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL);
    gtk_widget_add_css_class(label, "caption");
    gtk_grid_attach_next_to(grid, label, NULL, GTK_POS_BOTTOM, TABLE_COLUMNS, 1);
}

/* Why a column is empty, or which part of a longer record it stands for. */
static void explain_column(GtkGrid *grid, const IsoDocumentPair *pair, IsoDocument *document)
{
    const IsoStrip *strip = iso_document_get_strip(document);
    const char *problem = iso_document_get_analysis_problem(document);
    g_autofree char *source =
        strip ? iso_strip_describe_source(iso_document_get_record(document), strip) : NULL;
    const char *remark = is_analysing(document) ? _("Analysing…") : problem ? problem : source;
    if (remark) {
        g_autofree char *text = g_strdup_printf("%s: %s", name_role(pair, document), remark);
        add_footnote(grid, text);
    }
}

GtkWidget *iso_comparison_make_table(const IsoDocumentPair *pair)
{
    GtkGrid *grid = GTK_GRID(gtk_grid_new());
    gtk_widget_add_css_class(GTK_WIDGET(grid), "comparison-table");
    add_text(grid, 1, 0, name_role(pair, pair->other), "caption-heading");
    add_text(grid, 2, 0, name_role(pair, pair->open), "caption-heading");
    add_text(grid, 3, 0, _("Change"), "caption-heading");
    int row = 1;
    for (IsoMeasure measure = 0; measure < ISO_MEASURE_COUNT; measure++) {
        if (measure != ISO_MEASURE_QTC_UNSTATED_MS)
            add_measure(grid, pair, measure, row++);
    }
    add_footnote(grid, _("Measured by Isoline"));
    if (is_corrected(pair->open) || is_corrected(pair->other))
        add_footnote(grid, _("* by the reader"));
    explain_column(grid, pair, pair->other);
    explain_column(grid, pair, pair->open);
    return GTK_WIDGET(grid);
}
