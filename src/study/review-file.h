/* The text of a review file or a draft; docs/review-file.md describes it. */
#pragma once

#include "formats/format.h"

#define ISO_REVIEW_FORMAT "isoline-review"
#define ISO_REVIEW_VERSION 1
#define ISO_REVIEW_ENDING ".isoline"

/* Which recording a review belongs to, and how it was read. */
typedef struct {
    const char *fingerprint;
    IsoReadOptions read;
    const char *uri; /* in drafts only, else NULL */
} IsoReviewKey;

/* Whether a channel or an annotation set of the record runs at this rate, as exactly as a review
 * stores it. */
gboolean iso_record_has_rate(const IsoRecord *record, double rate_hz);

char *iso_review_to_text(const IsoRecord *record, const IsoReviewKey *key);
/* The same with the IsoMarks that the reader removed and the recording still holds, or NULL. */
char *iso_review_to_text_with_removed(const IsoRecord *record, const IsoReviewKey *key,
                                      const GPtrArray *removed_marks);

typedef struct IsoReviewFile IsoReviewFile;

IsoReviewFile *iso_review_file_load(const char *path, GError **error);
IsoReviewFile *iso_review_file_parse(const char *name, GBytes *content, GError **error);
void iso_review_file_free(IsoReviewFile *file);

const IsoReviewKey *iso_review_file_get_key(const IsoReviewFile *file);
GBytes *iso_review_file_get_content(const IsoReviewFile *file);
/* The whole review for this record, or an error; never a part of it. */
IsoReview *iso_review_file_apply(const IsoReviewFile *file, const IsoRecord *record,
                                 const IsoReviewKey *key, GError **error);
/* Its marks, present and removed, as a new list of IsoMark. Only for a review that applies. */
GPtrArray *iso_review_file_list_all_marks(const IsoReviewFile *file, const IsoRecord *record);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoReviewFile, iso_review_file_free)
