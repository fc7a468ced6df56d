/* The Holter report: summary, trends, hourly table, templates and strips of the worst episodes. */
#pragma once

#include "analysis/episodes/holter.h"
#include "render/paper/setup.h"
#include "render/report/pages.h"

/* For records of ISO_HOLTER_SHORTEST_US or more, with or without a signal. `setup` gives the
 * strips their speed, gain and filters. `limits` may be NULL for the standard ones. */
gboolean iso_holter_add_pages(IsoPages *pages, const IsoRecord *record, const IsoRhythm *rhythm,
                              const IsoPaperSetup *setup, const IsoLimits *limits,
                              const IsoJob *job, GError **error);
