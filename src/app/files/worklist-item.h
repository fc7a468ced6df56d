/* One recording of the worklist, with the texts that its columns show, sort and search by. */
#pragma once

#include <glib-object.h>

#include "study/catalogue.h"

typedef enum {
    ISO_COLUMN_PATIENT,
    ISO_COLUMN_ID,
    ISO_COLUMN_TIME,
    ISO_COLUMN_FORMAT,
    ISO_COLUMN_STATUS,
    ISO_COLUMN_FILE,
    ISO_COLUMN_COUNT,
} IsoColumn;

#define ISO_TYPE_WORKLIST_ITEM (iso_worklist_item_get_type())
G_DECLARE_FINAL_TYPE(IsoWorklistItem, iso_worklist_item, ISO, WORKLIST_ITEM, GObject)

/* May be called on any thread. */
IsoWorklistItem *iso_worklist_item_new(const IsoCatalogueEntry *entry);

const char *iso_worklist_item_get_path(IsoWorklistItem *self);
const char *iso_worklist_item_get_text(IsoWorklistItem *self, IsoColumn column);
/* Why the file does not open; NULL if it does. */
const char *iso_worklist_item_get_problem(IsoWorklistItem *self);
int iso_worklist_item_compare(IsoWorklistItem *a, IsoWorklistItem *b, IsoColumn column);
/* Whether each of the words stands in some column. They come from iso_worklist_fold(). */
gboolean iso_worklist_item_matches(IsoWorklistItem *self, const char *const *words);

/* Without case and accents, so that "muller" finds "Müller". */
char *iso_worklist_fold(const char *text);
