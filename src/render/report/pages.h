/* The pages of a report. Each is recorded once and then replayed to PDF, SVG, PNG or a printer,
 * under a frame with the patient, the status and the page number. All are in landscape. */
#pragma once

#include "base/job.h"
#include "record/record.h"
#include "render/paper/label.h"

typedef enum {
    ISO_PAGE_A4,
    ISO_PAGE_LETTER,
} IsoPageSize;

typedef struct IsoPages IsoPages;

/* The report, which may be NULL, gives the status. */
IsoPages *iso_pages_new(const IsoRecord *record, IsoPageSize size, const IsoReport *report);
void iso_pages_free(IsoPages *pages);

/* Starts a page; `title` is translated. Draw on the result, in millimetres, with the print palette
 * and inside `body`, which is at least 263 by 160 mm. It is valid until the next call. */
cairo_t *iso_pages_add(IsoPages *pages, const char *title, cairo_rectangle_t *body);
/* Repeats these in two short lines at the top of the pages added from now on; both may be NULL. */
void iso_pages_set_summary(IsoPages *pages, const IsoMeasurements *measurements,
                           const IsoReport *report);

guint iso_pages_count(const IsoPages *pages);
void iso_pages_get_size(const IsoPages *pages, double *width_mm, double *height_mm);
/* In a user space of millimetres from the corner of the paper. */
void iso_pages_draw(const IsoPages *pages, guint index, cairo_t *cr);

/* Whether the path ends in .pdf, .svg or .png; if not, the error says so. */
gboolean iso_pages_check_path(const char *path, GError **error);
/* Atomically. SVG and PNG hold the pages one below the other. */
gboolean iso_pages_write(const IsoPages *pages, const char *path, const IsoJob *job,
                         GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoPages, iso_pages_free)
