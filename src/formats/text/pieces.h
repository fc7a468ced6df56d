/* The samples of a channel in memory, as stretches with gaps between them that take no room. */
#pragma once

#include "record/channel.h"

/* Adds a stretch to a channel that has no other source, and takes `samples`, from g_malloc().
 * It must not start before the channel's present end; one that starts there continues it. */
void iso_channel_append_piece(IsoChannel *channel, IsoTime start_us, gint32 *samples, gint64 count);
