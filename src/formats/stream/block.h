/* A numbered block of one channel's samples. */
#pragma once

#include "formats/stream/packet.h"
#include "record/record.h"

#define ISO_BLOCK_MAX_SAMPLES 8192

typedef struct {
    guint32 number;
    guint channel;
    gint64 first;
    guint count;
} IsoBlock;

/* Appends the block as a packet. */
void iso_block_append(GByteArray *out, const IsoBlock *block, const gint32 *samples);

/* FALSE unless it is a whole block within the limits of `described`, which may be NULL for a
 * block that was checked before. `samples` has room for ISO_BLOCK_MAX_SAMPLES. */
gboolean iso_block_read(IsoCursor payload, const IsoRecord *described, IsoBlock *block,
                        gint32 *samples);
