/* The recordings of a folder, read in the background, searched and sorted. It knows no widget.
 *
 * Signals:
 *   "counts-changed"  without arguments: more has arrived, or the search or the scan has changed
 *   "scanned"         the scan has ended; its argument is a `const GError *`, NULL on success */
#pragma once

#include <gtk/gtk.h>

#include "app/files/worklist-item.h"

#define ISO_TYPE_WORKLIST_MODEL (iso_worklist_model_get_type())
G_DECLARE_FINAL_TYPE(IsoWorklistModel, iso_worklist_model, ISO, WORKLIST_MODEL, GObject)

IsoWorklistModel *iso_worklist_model_new(GtkSorter *sorter);

/* Empties the list and fills it from this folder. */
void iso_worklist_model_scan(IsoWorklistModel *self, const char *folder);
gboolean iso_worklist_model_is_scanning(IsoWorklistModel *self);
/* Absolute; NULL before the first scan. */
const char *iso_worklist_model_get_folder(IsoWorklistModel *self);
void iso_worklist_model_search(IsoWorklistModel *self, const char *text);

/* The IsoWorklistItems that match the search, in order. Positions count in these. */
GListModel *iso_worklist_model_get_rows(IsoWorklistModel *self);
/* Whatever the search. */
guint iso_worklist_model_count_all(IsoWorklistModel *self);
/* GTK_INVALID_LIST_POSITION if no row has this path, which may be NULL. */
guint iso_worklist_model_find(IsoWorklistModel *self, const char *path);
/* The first row from `position` on, by steps of 1 or -1, that is not known to fail to open; else
 * GTK_INVALID_LIST_POSITION. */
guint iso_worklist_model_find_openable(IsoWorklistModel *self, guint position, int step,
                                       guint *skipped);

/* The file did not open, whatever the scan made of it. */
void iso_worklist_model_note_refusal(IsoWorklistModel *self, const char *path);
/* The record is open, and as it is on disk. Its row follows only at the next refresh, so that
 * stepping keeps the order last seen. */
void iso_worklist_model_note_record(IsoWorklistModel *self, const IsoRecord *record);
void iso_worklist_model_refresh(IsoWorklistModel *self);
