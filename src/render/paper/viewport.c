#include "render/paper/viewport.h"

#include "render/paper/trace.h"

/* Text grows with the window, within these bounds, and not with the zoom. */
#define WIDTH_IN_EM 105.0
#define HEIGHT_IN_EM 50.0
#define MIN_EM_PX 12.0
#define MAX_EM_PX 26.0
#define RIGHT_MARGIN_EM 0.6

/* Rather than shrink the paper below this, many rows scroll. */
#define MIN_FITTED_PX_MM 2.8
/* One beat then fills a wide window. */
#define MAX_ZOOM_OVER_WIDTH 24.0
#define FEW_ROWS 6
#define PITCH_OF_FEW_ROWS_MM 22.0
#define PITCH_OF_MANY_ROWS_MM 14.0
#define MAX_PITCH_MM 80.0
/* Columns of slower paper would each show another part of a long stretch. */
#define SLOWEST_COLUMNS_MM_S 12.0
#define MIN_LINE_PX 1.25
#define MAX_LINE_PX 2.2

static double get_em_px(const IsoViewport *self)
{
    double em_px = fmin(self->width_px / WIDTH_IN_EM, self->height_px / HEIGHT_IN_EM);
    return round(fmax(MIN_EM_PX, fmin(MAX_EM_PX, em_px)));
}

/* Where the traces lie in the window. */
static cairo_rectangle_t get_body_px(const IsoViewport *self)
{
    double em = get_em_px(self);
    IsoMargins margins = iso_sheet_get_margins(em, self->has_annotation_lane);
    return (cairo_rectangle_t){margins.left, margins.top,
                               fmax(1, self->width_px - margins.left - RIGHT_MARGIN_EM * em),
                               fmax(1, self->height_px - margins.top - margins.bottom)};
}

static double get_speed_mm_s(const IsoViewport *self)
{
    return self->setup.speed_mm_s / self->compression;
}

static gboolean is_forced_to_stack(const IsoViewport *self)
{
    return get_speed_mm_s(self) < SLOWEST_COLUMNS_MM_S;
}

static guint count_rows(const IsoViewport *self)
{
    return MAX(1, self->rows[is_forced_to_stack(self)]);
}

static double get_least_height_mm(const IsoViewport *self)
{
    guint rows = count_rows(self);
    return rows * (rows <= FEW_ROWS ? PITCH_OF_FEW_ROWS_MM : PITCH_OF_MANY_ROWS_MM) *
           fmax(1, self->setup.gain_mm_mv / ISO_STANDARD_GAIN_MM_MV * 0.75);
}

static double get_fitted_px_mm(const IsoViewport *self)
{
    cairo_rectangle_t body = get_body_px(self);
    return fmin(body.width / ISO_SHEET_WIDTH_MM,
                fmax(MIN_FITTED_PX_MM, body.height / get_least_height_mm(self)));
}

double iso_viewport_get_px_per_mm(const IsoViewport *viewport)
{
    return viewport->zoom_px_mm > 0 ? viewport->zoom_px_mm : get_fitted_px_mm(viewport);
}

IsoTime iso_viewport_get_page_us(const IsoViewport *viewport)
{
    return MAX(1, iso_time_from_s(get_body_px(viewport).width /
                                  iso_viewport_get_px_per_mm(viewport) / get_speed_mm_s(viewport)));
}

double iso_viewport_get_page_height_mm(const IsoViewport *viewport)
{
    return get_body_px(viewport).height / iso_viewport_get_px_per_mm(viewport);
}

double iso_viewport_get_sheet_height_mm(const IsoViewport *viewport)
{
    double px_per_mm = fmin(get_fitted_px_mm(viewport), iso_viewport_get_px_per_mm(viewport));
    return fmax(get_least_height_mm(viewport), fmin(count_rows(viewport) * MAX_PITCH_MM,
                                                    get_body_px(viewport).height / px_per_mm));
}

gboolean iso_viewport_scrolls_vertically(const IsoViewport *viewport)
{
    return iso_viewport_get_sheet_height_mm(viewport) >
           iso_viewport_get_page_height_mm(viewport) + 0.01;
}

static IsoTime get_sheet_us(const IsoViewport *self)
{
    return MAX(iso_viewport_get_page_us(self),
               iso_time_from_s(ISO_SHEET_WIDTH_MM / get_speed_mm_s(self)));
}

IsoSpan iso_viewport_get_visible(const IsoViewport *viewport)
{
    return (IsoSpan){
        viewport->start_us,
        MIN(viewport->duration_us, viewport->start_us + iso_viewport_get_page_us(viewport))};
}

IsoTime iso_viewport_time_at(const IsoViewport *viewport, double x_px)
{
    double x_mm = (x_px - get_body_px(viewport).x) / iso_viewport_get_px_per_mm(viewport);
    return viewport->start_us + iso_time_from_s(x_mm / get_speed_mm_s(viewport));
}

void iso_viewport_scroll_to(IsoViewport *viewport, IsoTime start_us, double top_mm)
{
    IsoTime page_us = iso_viewport_get_page_us(viewport);
    IsoTime sheet_us = get_sheet_us(viewport);
    viewport->start_us = MAX(0, MIN(start_us, viewport->duration_us - page_us));

    /* The sheet moves only when the window would leave it. */
    IsoTime earliest_us = MAX(0, viewport->start_us + page_us - sheet_us);
    IsoTime latest_us = MAX(0, MIN(viewport->start_us, viewport->duration_us - sheet_us));
    viewport->sheet_start_us = MIN(latest_us, MAX(earliest_us, viewport->sheet_start_us));

    double spare_mm =
        iso_viewport_get_sheet_height_mm(viewport) - iso_viewport_get_page_height_mm(viewport);
    viewport->top_mm = fmax(0, fmin(top_mm, spare_mm));
}

/* The compression at which the fitted window holds the whole record. */
static double get_full_compression(const IsoViewport *self)
{
    double width_mm = get_body_px(self).width / get_fitted_px_mm(self);
    return fmax(1, iso_time_to_s(self->duration_us) * self->setup.speed_mm_s / width_mm);
}

/* Twice, as the limit changes where the leads come to be stacked. */
static void set_compression(IsoViewport *self, double compression)
{
    self->compression = fmax(1, fmin(compression, get_full_compression(self)));
    self->compression = fmax(1, fmin(compression, get_full_compression(self)));
}

void iso_viewport_configure(IsoViewport *viewport, const IsoRecord *record,
                            const IsoPaperSetup *setup, gboolean has_annotation_lane,
                            double width_px, double height_px)
{
    /* A reader who picks a speed must get it. */
    if (setup->speed_mm_s != viewport->setup.speed_mm_s)
        viewport->compression = 1;
    viewport->width_px = width_px;
    viewport->height_px = height_px;
    viewport->duration_us = record->duration_us;
    viewport->setup = *setup;
    viewport->has_annotation_lane = has_annotation_lane;

    IsoPaperSetup arranged = *setup;
    for (guint i = 0; i < G_N_ELEMENTS(viewport->rows); i++) {
        g_autoptr(GArray) places = iso_layout_arrange(record, &arranged);
        viewport->rows[i] = iso_layout_count_rows(places);
        arranged.layout = ISO_LAYOUT_STACKED;
    }
    set_compression(viewport, viewport->compression);
    iso_viewport_scroll_to(viewport, viewport->start_us, viewport->top_mm);
}

IsoSheetRequest iso_viewport_get_request(const IsoViewport *viewport, IsoPaperSetup *setup)
{
    *setup = viewport->setup;
    setup->speed_mm_s = get_speed_mm_s(viewport);
    if (is_forced_to_stack(viewport))
        setup->layout = ISO_LAYOUT_STACKED;
    return (IsoSheetRequest){
        .setup = setup,
        .span = {viewport->sheet_start_us, viewport->sheet_start_us + get_sheet_us(viewport)},
        .height_mm = iso_viewport_get_sheet_height_mm(viewport),
        .may_not_wait = TRUE,
    };
}

IsoSheetView iso_viewport_get_view(const IsoViewport *viewport)
{
    double px_per_mm = iso_viewport_get_px_per_mm(viewport);
    cairo_rectangle_t body = get_body_px(viewport);
    double left_mm =
        iso_time_to_s(viewport->start_us - viewport->sheet_start_us) * get_speed_mm_s(viewport);
    return (IsoSheetView){
        .area = {left_mm - body.x / px_per_mm, viewport->top_mm - body.y / px_per_mm,
                 viewport->width_px / px_per_mm, viewport->height_px / px_per_mm},
        .em = get_em_px(viewport) / px_per_mm,
        .line_width =
            fmax(MIN_LINE_PX, fmin(MAX_LINE_PX, ISO_TRACE_LINE_MM * px_per_mm)) / px_per_mm,
    };
}

static void change_scale(IsoViewport *self, double factor)
{
    double fitted = get_fitted_px_mm(self);
    double present = iso_viewport_get_px_per_mm(self);
    /* A long record takes many steps to cross, so slowing the paper goes faster than zooming. */
    double compression = self->compression / (factor * factor);
    if (factor > 1 && self->compression > 1) {
        set_compression(self, compression < 1.05 ? 1 : compression);
    } else if (factor < 1 && present <= fitted) {
        if (iso_viewport_get_page_us(self) >= self->duration_us)
            return;
        self->zoom_px_mm = 0;
        set_compression(self, compression);
    } else {
        double largest = MAX_ZOOM_OVER_WIDTH * get_body_px(self).width / ISO_SHEET_WIDTH_MM;
        double wanted = fmin(largest, present * factor);
        self->zoom_px_mm = factor < 1 && wanted < 1.01 * fitted ? 0 : wanted;
    }
}

void iso_viewport_zoom(IsoViewport *viewport, double factor, double x_px, double y_px)
{
    double below_top_px = y_px - get_body_px(viewport).y;
    IsoTime time_us = iso_viewport_time_at(viewport, x_px);
    double y_mm = viewport->top_mm + below_top_px / iso_viewport_get_px_per_mm(viewport);
    change_scale(viewport, factor);
    iso_viewport_scroll_to(viewport,
                           viewport->start_us + time_us - iso_viewport_time_at(viewport, x_px),
                           y_mm - below_top_px / iso_viewport_get_px_per_mm(viewport));
}

void iso_viewport_set_zoom(IsoViewport *viewport, double px_per_mm)
{
    IsoSpan visible = iso_viewport_get_visible(viewport);
    gboolean was_compressed = viewport->compression > 1;
    viewport->zoom_px_mm = px_per_mm;
    viewport->compression = 1;
    IsoTime centred_us =
        (visible.start_us + visible.end_us - iso_viewport_get_page_us(viewport)) / 2;
    iso_viewport_scroll_to(viewport, was_compressed ? centred_us : viewport->sheet_start_us, 0);
}

void iso_viewport_show_all(IsoViewport *viewport)
{
    viewport->zoom_px_mm = 0;
    set_compression(viewport, INFINITY);
    iso_viewport_scroll_to(viewport, 0, 0);
}

void iso_viewport_reveal(IsoViewport *viewport, IsoTime time_us)
{
    IsoTime page_us = iso_viewport_get_page_us(viewport);
    IsoTime edge_us = page_us / 50;
    if (time_us < viewport->start_us + edge_us || time_us > viewport->start_us + page_us - edge_us)
        iso_viewport_scroll_to(viewport, time_us - page_us / 2, viewport->top_mm);
}
