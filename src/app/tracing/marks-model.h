/* Beats, the reader's marks and the file's annotations as one list in time order. A row costs a
 * few bytes until it is shown, so a million of them scroll like ten. */
#pragma once

#include <gtk/gtk.h>

#include "analysis/beats/detect.h"

#define ISO_TYPE_MARKS_MODEL (iso_marks_model_get_type())
G_DECLARE_FINAL_TYPE(IsoMarksModel, iso_marks_model, ISO, MARKS_MODEL, GObject)

typedef struct {
    const char *beat_labels;     /* the classes to list; may be NULL */
    gboolean edited_only;        /* of those, the ones that the reader placed or relabelled */
    guint mark_kinds;            /* a bit for each IsoMarkKind */
    const IsoAnnotationSet *set; /* may be NULL */
    const char *search;          /* in a row's words; may be NULL */
} IsoMarksFilter;

typedef struct {
    IsoTime time_us;
    gconstpointer source; /* an IsoMark or an IsoAnnotation; NULL for a beat */
    char label;           /* of a beat */
    guint8 from_file;
    guint8 edited;
} IsoMarksRow;

/* Its items are placeholders: ask for a row by its position. */
IsoMarksModel *iso_marks_model_new(void);
/* `rhythm` may be NULL. Rows that stay keep their place in a list view. */
void iso_marks_model_fill(IsoMarksModel *self, const IsoRecord *record, const IsoRhythm *rhythm,
                          const IsoMarksFilter *filter);

/* NULL past the end. */
const IsoMarksRow *iso_marks_model_get_row(IsoMarksModel *self, guint position);
/* The reader's mark of that row; NULL for any other. */
IsoMark *iso_marks_row_get_mark(const IsoMarksRow *row);
char *iso_marks_model_format_time(IsoMarksModel *self, const IsoMarksRow *row);
char *iso_marks_model_describe(IsoMarksModel *self, const IsoMarksRow *row);
