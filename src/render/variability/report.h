/* The report's pages on variability and on pulse and pressure. */
#pragma once

#include "analysis/variability/survey.h"
#include "render/report/pages.h"

/* `options` may be NULL for the whole record with the usual baselines. */
gboolean iso_variability_add_pages(IsoPages *pages, const IsoRecord *record,
                                   const IsoRhythm *rhythm, const IsoSurveyOptions *options,
                                   const IsoJob *job, GError **error);
