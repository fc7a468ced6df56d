/* Sections 8 and 11: the report as text and as codes. */
#pragma once

#include "formats/scp/draft.h"

/* NULL if the file has no report. */
IsoReport *iso_scp_statements_read(IsoScpFile *file);

/* Changes the draft as far as `report` differs from `present`, which the draft holds. Either may be
 * NULL. Refuses a report that is too long. */
gboolean iso_scp_statements_write(IsoScpDraft *draft, const IsoReport *report,
                                  const IsoReport *present, GError **error);
