/* Pages as PDF, SVG and PNG files. */
#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/output.h"
#include "render/report/pages.h"

#define POINTS_PER_MM (72 / 25.4)
/* Whole pixels keep the squares even; about 200 to the inch. */
#define PIXELS_PER_MM 8
#define MIN_PIXELS_PER_MM 3
/* Cairo's limit on the height of an image. */
#define MAX_IMAGE_PIXELS 32767

typedef enum {
    FILE_PDF,
    FILE_SVG,
    FILE_PNG,
    FILE_UNKNOWN,
} FileKind;

static FileKind kind_of(const char *path)
{
    static const char *const endings[] = {".pdf", ".svg", ".png"};
    const char *ending = strrchr(path, '.');
    FileKind kind = FILE_PDF;
    while (kind < FILE_UNKNOWN && (!ending || g_ascii_strcasecmp(ending, endings[kind]) != 0))
        kind++;
    return kind;
}

gboolean iso_pages_check_path(const char *path, GError **error)
{
    if (kind_of(path) != FILE_UNKNOWN)
        return TRUE;
    g_autofree char *name = g_filename_display_name(path);
    return iso_fail(error, ISO_ERROR_INVALID,
                    _("%s: the name of a report must end in .pdf, .svg or .png"), name);
}

/* The output keeps a failure and gives it, with its cause, on commit. */
static cairo_status_t write_bytes(void *output, const unsigned char *bytes, unsigned int size)
{
    iso_output_write(output, bytes, size);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *create_surface(FileKind kind, IsoOutput *output, double width,
                                       double page_height, guint count)
{
    if (kind == FILE_PNG)
        return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)lround(width),
                                          (int)lround(page_height * count));
    if (kind == FILE_SVG)
        return cairo_svg_surface_create_for_stream(write_bytes, output, width, page_height * count);

    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(write_bytes, output, width, page_height);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Isoline " ISO_VERSION);
    return surface;
}

static gboolean draw_pages(const IsoPages *pages, cairo_t *cr, gboolean paged, const IsoJob *job,
                           GError **error)
{
    double width_mm;
    double height_mm;
    iso_pages_get_size(pages, &width_mm, &height_mm);
    guint count = iso_pages_count(pages);
    for (guint i = 0; i < count; i++) {
        if (!iso_job_step(job, (double)i / count, error))
            return FALSE;
        iso_fill_rectangle(cr, (cairo_rectangle_t){0, 0, width_mm + 1, height_mm + 1},
                           iso_palette_get(ISO_THEME_PRINT)->paper);
        iso_pages_draw(pages, i, cr);
        if (paged)
            cairo_show_page(cr);
        else
            cairo_translate(cr, 0, height_mm);
    }
    return TRUE;
}

gboolean iso_pages_write(const IsoPages *pages, const char *path, const IsoJob *job, GError **error)
{
    if (!iso_pages_check_path(path, error))
        return FALSE;

    g_autofree char *name = g_filename_display_name(path);
    FileKind kind = kind_of(path);
    double width_mm;
    double height_mm;
    iso_pages_get_size(pages, &width_mm, &height_mm);
    guint count = iso_pages_count(pages);
    double scale = kind == FILE_PNG
                       ? fmin(PIXELS_PER_MM, floor(MAX_IMAGE_PIXELS / (height_mm * count)))
                       : POINTS_PER_MM;
    if (kind == FILE_PNG && scale < MIN_PIXELS_PER_MM)
        return iso_fail(error, ISO_ERROR_LIMIT, _("%s: too many pages for one image; use PDF"),
                        name);

    g_autoptr(IsoOutput) output = iso_output_new(path, error);
    if (!output)
        return FALSE;
    g_autoptr(cairo_surface_t) surface =
        create_surface(kind, output, width_mm * scale, height_mm * scale, count);
    g_autoptr(cairo_t) cr = cairo_create(surface);
    cairo_scale(cr, scale, scale);
    if (!draw_pages(pages, cr, kind == FILE_PDF, job, error))
        return FALSE;

    cairo_status_t status = cairo_status(cr);
    if (status == CAIRO_STATUS_SUCCESS && kind == FILE_PNG)
        status = cairo_surface_write_to_png_stream(surface, write_bytes, output);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        return iso_fail(error, ISO_ERROR_LIMIT, "%s: %s", name, cairo_status_to_string(status));
    return iso_output_commit(output, error);
}
