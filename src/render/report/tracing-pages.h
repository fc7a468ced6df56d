/* The pages of a report that show the tracing, under its measurements and statements. */
#pragma once

#include "render/report/compose.h"

gboolean iso_tracing_pages_add(IsoPages *pages, const IsoReportContents *contents,
                               const IsoJob *job, GError **error);
