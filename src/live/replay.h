/* Serves a record as a live stream, to one receiver at a time.
 *
 * Its clock starts with the first receiver and then runs on, as a wearable's does: what passes
 * while nobody listens is not sent later. */
#pragma once

#include "base/job.h"
#include "record/record.h"

typedef struct IsoReplay IsoReplay;

/* Listens at once. `address` is numeric, or NULL for loopback; port 0 takes a free one. */
IsoReplay *iso_replay_new(const IsoRecord *record, const char *address, guint16 port, double speed,
                          GError **error);
void iso_replay_free(IsoReplay *replay);

/* As "127.0.0.1:5000". */
char *iso_replay_describe_address(const IsoReplay *replay);
/* Returns when the record ends. */
gboolean iso_replay_run(IsoReplay *replay, GCancellable *cancellable, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoReplay, iso_replay_free)
