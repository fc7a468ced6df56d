/* Finding a recording's saved review: beside it, or in the user's own folder. */
#pragma once

#include "study/review-file.h"

char *iso_kept_path_beside(const char *recording);
char *iso_kept_own_folder(void);
char *iso_kept_own_path(const char *fingerprint);
/* FALSE spares the caller the fingerprint. */
gboolean iso_kept_may_exist(const char *recording);

typedef struct {
    char *fingerprint;   /* of the recording */
    IsoReviewFile *file; /* NULL if there is no review, or one that does not load */
    GError *error;       /* why it does not */
} IsoKept;

/* Loads the newer of the two. Takes `fingerprint`, which may be NULL. */
void iso_kept_look_up(IsoKept *kept, const char *recording, char *fingerprint);
void iso_kept_clear(IsoKept *kept);
/* NULL unless the review was made for this very content. */
const IsoReviewKey *iso_kept_get_matching_key(const IsoKept *kept);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoKept, iso_kept_clear)
