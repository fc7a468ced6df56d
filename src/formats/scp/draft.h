/* A file on its way out: sections that stay as they were until something replaces them. */
#pragma once

#include "formats/format.h"
#include "formats/scp/file.h"

typedef struct {
    const IsoScpFile *source;   /* may be NULL, and is once the draft is anonymised */
    const IsoScpFile *original; /* the same, but it stays */
    GArray *sections;           /* IsoScpSection by ID, without sections 0 and 1 */
    GArray *tags;               /* become section 1 */
    guint8 version;
    guint8 charset;
    IsoWriteOutcome *outcome; /* takes the notes */
} IsoScpDraft;

/* Starts as a copy of `source`, which must outlive it, or empty. */
IsoScpDraft *iso_scp_draft_new(const IsoScpFile *source, IsoWriteOutcome *outcome);
void iso_scp_draft_free(IsoScpDraft *draft);

/* What follows the section's header; empty if the draft has no such section. */
IsoCursor iso_scp_draft_data(const IsoScpDraft *draft, guint id);
/* Adds or replaces a section, and gives its CRC. */
guint16 iso_scp_draft_set(IsoScpDraft *draft, guint id, const GByteArray *data);
/* Removes the sections from `first_id` to `last_id`; TRUE if there were any. */
gboolean iso_scp_draft_remove(IsoScpDraft *draft, guint first_id, guint last_id);
/* Leaves only the first `size` bytes of the section's data, under a clean header. */
void iso_scp_draft_trim(IsoScpDraft *draft, guint id, gsize size);

/* Moves the file to a character set that holds this text too. `text` may be NULL. */
void iso_scp_draft_require_text(IsoScpDraft *draft, const char *text);
void iso_scp_draft_note(IsoScpDraft *draft, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The whole file; the source's own bytes if nothing has changed. */
GBytes *iso_scp_draft_finish(IsoScpDraft *draft, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoScpDraft, iso_scp_draft_free)
