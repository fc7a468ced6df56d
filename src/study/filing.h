/* Opening a recording under its review, and saving that review again. */
#pragma once

#include "study/review-file.h"

typedef struct IsoFiling IsoFiling;

/* As iso_study_open(), and gives what is needed to save the review again. `filing` may be NULL. */
IsoRecord *iso_filing_open(const char *path, const IsoReadOptions *options, IsoFiling **filing,
                           const IsoJob *job, GError **error);
void iso_filing_free(IsoFiling *filing);

const IsoReviewKey *iso_filing_get_key(const IsoFiling *filing);
/* Whether a review was loaded or has been saved. */
gboolean iso_filing_has_review(const IsoFiling *filing);

/* Never overwrites what it did not load or save itself, but renames it. `note` receives a
 * translated sentence if that or anything else unusual happened. */
gboolean iso_filing_save(IsoFiling *filing, const IsoRecord *record, char **note, GError **error);

/* The IsoMarks that an export in place put into the recording and the reader has removed since. */
GPtrArray *iso_filing_list_removed_marks(const IsoRecord *record);
/* Whether a review is saved for this content that holds edits which `record` lacks. */
gboolean iso_filing_keeps_other_work(const IsoRecord *record, const char *fingerprint);
/* After `record` was exported whole over its own file: saves its review for the new content. A
 * review with other work is renamed. */
gboolean iso_filing_follow_export(const IsoRecord *record, const char *old_fingerprint,
                                  GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoFiling, iso_filing_free)
