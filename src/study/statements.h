/* The reader's work on a report's statements. */
#pragma once

#include "study/study.h"

/* A copy of the report as it shows, to be changed and set in a review. `strip` may be NULL. */
IsoReport *iso_study_draft_report(const IsoRecord *record, const IsoStrip *strip);

/* The file's statements and our findings that the report does not hold. */
IsoReport *iso_study_list_left_out(const IsoRecord *record, const IsoStrip *strip,
                                   const IsoReport *report);

/* Whether this is one of our findings that the measurements have since stopped supporting. */
gboolean iso_study_is_outdated(const IsoRecord *record, const IsoStrip *strip,
                               const IsoStatement *statement);
