/* The files that an export replaces: all at once, and with no part of an earlier series left. */
#pragma once

#include "formats/format.h"
#include "formats/scp/series.h"

typedef struct IsoScpDestination IsoScpDestination;

/* Refuses if a later part would replace a file that is no part of a series. */
IsoScpDestination *iso_scp_destination_new(const char *path, guint count, GError **error);
void iso_scp_destination_free(IsoScpDestination *destination);

/* Refuses to replace the source's own series if that would take a file which was not read with it,
 * as one that is damaged or names another patient, or to write over one of its later parts. */
gboolean iso_scp_destination_check_source(const IsoScpDestination *destination,
                                          const IsoScpSeries *source, GError **error);

/* Several threads may write different parts. */
gboolean iso_scp_destination_write(IsoScpDestination *destination, guint index, GBytes *bytes,
                                   GError **error);
gboolean iso_scp_destination_commit(IsoScpDestination *destination, IsoWriteOutcome *outcome,
                                    GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoScpDestination, iso_scp_destination_free)
