/* An open recording: its edits, and the analysis that follows them in the background.
 *
 * Signals, all without arguments:
 *   "edited"          the record has another review (edit, undo, redo)
 *   "rhythm-changed"  the reviewed beats arrived or changed
 *   "strip-changed"   the measurements of the 10 s in view arrived or changed
 *   "status-changed"  saved or unsaved, or the progress or outcome of the analysis
 *   "flush"           commit what is typed and not yet committed; comes before every command
 *   "focus-refused"   give the keyboard to a field whose typed text was refused
 *   "drop-refused"    put the last valid value back where typed text was refused */
#pragma once

#include "app/view-state.h"
#include "study/study.h"

#define ISO_TYPE_DOCUMENT (iso_document_get_type())
G_DECLARE_FINAL_TYPE(IsoDocument, iso_document, ISO, DOCUMENT, GObject)

/* Starts the analysis. */
IsoDocument *iso_document_new(const IsoRecord *record, IsoDetector detector);

/* These hold until the next signal; take references for longer, or for another thread. */
const IsoRecord *iso_document_get_record(IsoDocument *self);
const IsoRhythm *iso_document_get_rhythm(IsoDocument *self); /* NULL until there are beats */
IsoStrip *iso_document_get_strip(IsoDocument *self);         /* NULL until measured */
IsoViewState *iso_document_get_view_state(IsoDocument *self);

/* An edit is iso_document_begin_edit(), calls of record/review.h, and a commit, which takes the
 * review. `what` is translated and names the edit in the log and beside Undo. */
IsoReview *iso_document_begin_edit(IsoDocument *self);
void iso_document_commit(IsoDocument *self, IsoReview *review, const char *what);
const char *iso_document_peek_undo(IsoDocument *self);
const char *iso_document_peek_redo(IsoDocument *self);
void iso_document_undo(IsoDocument *self);
void iso_document_redo(IsoDocument *self);

void iso_document_flush(IsoDocument *self);

gboolean iso_document_is_modified(IsoDocument *self);
/* Notes that this review is safely stored. */
void iso_document_mark_saved(IsoDocument *self, IsoReview *review);

/* The name of the annotation set that the beats come from; NULL if they were detected. */
const char *iso_document_get_annotator(IsoDocument *self);
/* Finds the beats anew, with a detector or, if `annotator` is not NULL, from that set. */
void iso_document_analyse(IsoDocument *self, IsoDetector detector, const char *annotator);
void iso_document_cancel_analysis(IsoDocument *self);
/* From 0 to 1 while beats are being found, else negative. */
double iso_document_get_progress(IsoDocument *self);
/* Why there are no beats or measurements; NULL if nothing went wrong. */
const char *iso_document_get_analysis_problem(IsoDocument *self);
