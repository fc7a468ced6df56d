#include "render/paper/raster.h"

/* Each column of pixels is covered as this many slices, which smooths steep lines. */
#define SLICES 4
#define MAX_PEN_SLICES 64

/* Empty while top > bottom. */
typedef struct {
    float top;
    float bottom;
} Span;

static const Span no_span = {INFINITY, -INFINITY};

typedef struct {
    int left, top, width, height; /* of the mask, in device pixels */
    int pen_slices;
    float pen[MAX_PEN_SLICES]; /* its half height in each */
    Span *slices;              /* the centre line, wider than the mask by the pen */
    int slice_count;
} Raster;

static inline void include(Span *span, float top, float bottom)
{
    span->top = MIN(span->top, top);
    span->bottom = MAX(span->bottom, bottom);
}

/* x is in slices. */
static void add_segment(Raster *raster, IsoPoint from, IsoPoint to)
{
    if (to.x < 0 || from.x >= raster->slice_count)
        return;

    int first = (int)MAX(from.x, 0);
    int last = (int)MIN(to.x, raster->slice_count - 1);
    double slope = to.x > from.x ? (to.y - from.y) / (to.x - from.x) : 0;
    float enter = (float)(from.x < 0 ? from.y - slope * from.x : from.y);
    for (int slice = first; slice <= last; slice++) {
        float leave = (float)(slice + 1 > to.x ? to.y : from.y + slope * (slice + 1 - from.x));
        include(&raster->slices[slice], MIN(enter, leave), MAX(enter, leave));
        enter = leave;
    }
}

static Span cover_slice(const Raster *raster, int slice)
{
    const Span *centre = &raster->slices[slice];
    Span span = no_span;
    for (int i = 0; i < raster->pen_slices; i++)
        include(&span, centre[i].top - raster->pen[i], centre[i].bottom + raster->pen[i]);
    span.top = MAX(span.top, 0);
    span.bottom = MIN(span.bottom, (float)raster->height);
    return span;
}

/* `changes` holds how the coverage differs from the row above; it is left zeroed. */
static void fill_column(const Raster *raster, int column, float *changes, guint8 *mask, int stride)
{
    int first = raster->height;
    int last = -1;
    for (int slice = column * SLICES; slice < (column + 1) * SLICES; slice++) {
        Span span = cover_slice(raster, slice);
        if (span.top >= span.bottom)
            continue;
        int top = (int)span.top;
        int bottom = (int)span.bottom;
        changes[top] += (float)top + 1 - span.top;
        changes[top + 1] += span.top - (float)top;
        changes[bottom] -= (float)bottom + 1 - span.bottom;
        changes[bottom + 1] -= span.bottom - (float)bottom;
        first = MIN(first, top);
        last = MAX(last, bottom + 1);
    }

    float coverage = 0;
    for (int row = first; row <= last; row++) {
        coverage += changes[row];
        changes[row] = 0;
        if (row < raster->height)
            mask[(gsize)row * stride + column] = (guint8)(coverage * (255.0F / SLICES) + 0.25F);
    }
}

static void paint(cairo_t *cr, const Raster *raster)
{
    g_autoptr(cairo_surface_t) mask =
        cairo_image_surface_create(CAIRO_FORMAT_A8, raster->width, raster->height);
    guint8 *pixels = cairo_image_surface_get_data(mask);
    if (!pixels)
        return;

    int stride = cairo_image_surface_get_stride(mask);
    g_autofree float *changes = g_new0(float, raster->height + 2);
    for (int column = 0; column < raster->width; column++)
        fill_column(raster, column, changes, pixels, stride);
    cairo_surface_mark_dirty(mask);
    cairo_mask_surface(cr, mask, raster->left, raster->top);
}

/* Turns the points into pixels and sizes the mask to them. FALSE if nothing is in the clip. */
static gboolean place(cairo_t *cr, Raster *raster, IsoPoint *points, gsize count, double radius)
{
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    Span across = no_span;
    Span down = no_span;
    for (gsize i = 0; i < count; i++) {
        if (isnan(points[i].y))
            continue;
        points[i].x = matrix.xx * points[i].x + matrix.x0;
        points[i].y = matrix.yy * points[i].y + matrix.y0;
        include(&across, (float)points[i].x, (float)points[i].x);
        include(&down, (float)points[i].y, (float)points[i].y);
    }

    cairo_identity_matrix(cr);
    double left, top, right, bottom;
    cairo_clip_extents(cr, &left, &top, &right, &bottom);
    left = floor(fmax(left, across.top - radius));
    top = floor(fmax(top, down.top - radius));
    right = ceil(fmin(right, across.bottom + radius));
    bottom = ceil(fmin(bottom, down.bottom + radius));
    if (left >= right || top >= bottom)
        return FALSE;

    raster->left = (int)left;
    raster->top = (int)top;
    raster->width = (int)(right - left);
    raster->height = (int)(bottom - top);
    return TRUE;
}

void iso_raster_stroke(cairo_t *cr, IsoPoint *points, gsize count, double line_width)
{
    double radius = line_width / iso_device_unit(cr) / 2;
    Raster raster = {.pen_slices = (int)fmax(1, fmin(round(2 * radius * SLICES), MAX_PEN_SLICES))};
    if (!place(cr, &raster, points, count, radius))
        return;

    double middle = (raster.pen_slices - 1) / 2.0;
    for (int i = 0; i < raster.pen_slices; i++)
        raster.pen[i] = (float)sqrt(fmax(0, pow(radius, 2) - pow((i - middle) / SLICES, 2)));
    raster.slice_count = raster.width * SLICES + raster.pen_slices;
    g_autofree Span *slices = g_new(Span, raster.slice_count);
    raster.slices = slices;
    for (int i = 0; i < raster.slice_count; i++)
        slices[i] = no_span;

    IsoPoint previous = {NAN, NAN};
    for (gsize i = 0; i < count; i++) {
        IsoPoint point = {(points[i].x - raster.left) * SLICES + middle, points[i].y - raster.top};
        if (!isnan(point.y))
            add_segment(&raster, isnan(previous.y) ? point : previous, point);
        previous = point;
    }
    paint(cr, &raster);
}
