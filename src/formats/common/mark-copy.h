/* A reader's mark as a file holds it. After an export over its source, a record has each mark
 * twice: in the review, and as such a copy among its annotations. */
#pragma once

#include "record/record.h"

#define ISO_SET_OF_MARKS "marks"
#define ISO_SET_OF_EVENTS "events"

/* The text of the copy; may be NULL. */
char *iso_mark_copy_describe(const IsoMark *mark);
/* The copy, which points to that text. */
IsoAnnotation iso_mark_copy_make(const IsoMark *mark, const char *text);

/* Whether the record's annotations, other than those in `ignored`, hold a copy of the mark. Its one
 * or two parts are added to `found`. Both are sets of IsoAnnotation pointers, and may be NULL. */
gboolean iso_mark_copies_find(const IsoRecord *record, const IsoMark *mark, GHashTable *ignored,
                              GHashTable *found);
