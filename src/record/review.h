/* Everything that a reader has changed. A review is immutable once committed: an edit makes a new
 * one that shares the unchanged parts, so undo, drafts and other threads hold plain references. */
#pragma once

#include "record/beat.h"
#include "record/mark.h"
#include "record/patient.h"
#include "record/report.h"

/* Append-only lists, shared between reviews. */
typedef struct IsoChain IsoChain;

typedef struct {
    const char *who; /* all three are interned */
    const char *what;
    const char *when; /* ISO 8601 */
} IsoLogEntry;

typedef struct {
    IsoPatient *patient; /* whole, starting as the file's */
    GPtrArray *marks;    /* IsoMark, by start */
    IsoReport *report;   /* NULL until the reader changes or confirms the statements */
    IsoChain *beat_changes;
    IsoChain *log;
    gboolean marks_are_own; /* copied since it was derived, so that they may change in place */
} IsoReview;

IsoReview *iso_review_new(IsoPatient *patient);
/* A review to change with the calls below and then commit. */
IsoReview *iso_review_derive(const IsoReview *review);
IsoReview *iso_review_ref(IsoReview *review);
void iso_review_unref(IsoReview *review);

gboolean iso_review_set_field(IsoReview *review, IsoField field, const char *text, GError **error);
void iso_review_set_report(IsoReview *review, IsoReport *report);
void iso_review_add_mark(IsoReview *review, const IsoMark *fields);
void iso_review_remove_mark(IsoReview *review, const IsoMark *mark);
void iso_review_change_beats(IsoReview *review, const IsoBeatChange *changes, guint count);
void iso_review_log(IsoReview *review, const char *who, const char *what, const char *when);

/* New arrays, oldest first: IsoBeatChange and IsoLogEntry. */
GArray *iso_review_list_beat_changes(const IsoReview *review);
GArray *iso_review_list_log(const IsoReview *review);
/* What the reader marked as noise: new, sorted and disjoint IsoSpans. */
GArray *iso_review_list_noise(const IsoReview *review);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoReview, iso_review_unref)
