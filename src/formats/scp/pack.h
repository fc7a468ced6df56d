/* Coding content into the data of sections 2, 5 and 6. */
#pragma once

#include "formats/scp/content.h"
#include "formats/scp/draft.h"

/* A lead of this many samples fits its 65,535 bytes whatever it holds, if need be raw. */
#define ISO_SCP_SURE_FRAMES 32767
/* No longer lead fits, at one bit a sample. */
#define ISO_SCP_MOST_FRAMES (SCPECG_MAX_LEAD_BYTES * 8)

/* Each is NULL where the file has no such section. */
typedef struct {
    GByteArray *tables;
    GByteArray *reference;
    GByteArray *rhythm;
} IsoScpPacked;

/* With the differences that take the least room; custom tables are fitted to the content.
 * FALSE if a lead does not fit. */
gboolean iso_scp_pack(IsoScpPacked *packed, const IsoScpContent *content, scpecg_method method);
void iso_scp_packed_clear(IsoScpPacked *packed);
/* What the content's coding takes in a file, section 4 included. */
gsize iso_scp_packed_size(const IsoScpPacked *packed, const IsoScpContent *content);

/* Replaces sections 4 and 5 of the draft. */
void iso_scp_packed_store_beats(const IsoScpPacked *packed, const IsoScpContent *content,
                                IsoScpDraft *draft);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoScpPacked, iso_scp_packed_clear)
