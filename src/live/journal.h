/* The file that a stream is recorded to. It only ever grows, so whatever ends the program leaves a
 * recording that opens. Any thread may call it. */
#pragma once

#include "formats/stream/block.h"

typedef struct IsoJournal IsoJournal;

/* Makes a new file that its owner alone can read: STEM.isostream, or with a number if that exists.
 */
IsoJournal *iso_journal_new(const char *stem, GError **error);
/* Removes the file if no sample was added. */
void iso_journal_free(IsoJournal *journal);
const char *iso_journal_get_path(const IsoJournal *journal);

gboolean iso_journal_begin(IsoJournal *journal, const IsoRecord *described, GError **error);
/* Blocks of a channel come in order. These two gather in memory until the next flush. */
void iso_journal_add_block(IsoJournal *journal, const IsoBlock *block, const gint32 *samples);
void iso_journal_add_mark(IsoJournal *journal, IsoTime time_us, const char *text);
gboolean iso_journal_has_samples(IsoJournal *journal);

/* Writes what has gathered, if that is much or half a second old. */
gboolean iso_journal_flush_if_due(IsoJournal *journal, GError **error);
gboolean iso_journal_finish(IsoJournal *journal, GError **error);
