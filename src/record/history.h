/* Unlimited undo and redo over a record's reviews. */
#pragma once

#include "record/record.h"

typedef struct IsoHistory IsoHistory;

IsoHistory *iso_history_new(const IsoRecord *record);
void iso_history_free(IsoHistory *history);

/* The record under its present review; take a reference to keep it past the next edit. */
const IsoRecord *iso_history_get_record(const IsoHistory *history);

/* Makes a derived review the present one and logs it. Unless this very edit confirms the report,
 * a confirmation is taken back; the file's own outlives a correction of patient data alone. */
void iso_history_commit(IsoHistory *history, IsoReview *review, const char *who, const char *what);

/* What undo or redo would concern; NULL if there is nothing. */
const char *iso_history_peek_undo(const IsoHistory *history);
const char *iso_history_peek_redo(const IsoHistory *history);
gboolean iso_history_undo(IsoHistory *history);
gboolean iso_history_redo(IsoHistory *history);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoHistory, iso_history_free)
