/* The report on a record: which pages it has, and in what order. */
#pragma once

#include "analysis/episodes/holter.h"
#include "analysis/variability/survey.h"
#include "render/paper/sheet-draw.h"
#include "render/report/pages.h"

typedef struct {
    const IsoRecord *record;
    const IsoRhythm *rhythm; /* NULL without beats */
    const IsoStrip *strip;   /* the span to print, and its measurements; NULL without beats */
    const IsoReport *report;
    IsoTime start_us; /* where the tracing starts when there is no strip */
    IsoPaperSetup setup;
    IsoPageSize page_size;
    gboolean with_bookmarks;
    gboolean with_variability;           /* a long record has it anyway */
    const IsoSurveyOptions *variability; /* NULL for the defaults */
    const IsoLimits *limits;             /* of episodes; NULL for the defaults */
} IsoReportContents;

IsoPages *iso_report_compose(const IsoReportContents *contents, const IsoJob *job, GError **error);
