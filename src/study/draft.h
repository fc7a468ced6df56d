/* Unsaved work, kept where its owner alone can read it and offered again after a crash.
 *
 * Whoever has a recording open holds a lock named after its fingerprint. A draft whose lock is
 * free was left behind; a held lock of the same fingerprint means that the file is open twice. */
#pragma once

#include "study/review-file.h"

typedef struct IsoDraft IsoDraft;

IsoDraft *iso_draft_new(const IsoReviewKey *key, const char *recording, GError **error);
IsoDraft *iso_draft_ref(IsoDraft *draft);
/* The last reference frees the lock; what was written and not discarded stays. */
void iso_draft_unref(IsoDraft *draft);

gboolean iso_draft_is_open_elsewhere(const IsoDraft *draft);

/* Writes may run on any thread and overtake each other, so each takes a turn first. One that a
 * later write or a discard has overtaken does nothing. */
guint iso_draft_take_turn(IsoDraft *draft);
gboolean iso_draft_write(IsoDraft *draft, guint turn, const IsoRecord *record, GError **error);
void iso_draft_discard(IsoDraft *draft);

/* Paths of the drafts left behind for one recording, or with NULL for all; the newest first. */
GPtrArray *iso_drafts_list_left(const char *fingerprint);
void iso_drafts_remove(const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoDraft, iso_draft_unref)
