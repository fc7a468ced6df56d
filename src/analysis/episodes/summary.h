/* All that the Holter view and report show of one analysis. Immutable and counted. */
#pragma once

#include "analysis/episodes/spread.h"
#include "analysis/episodes/tally.h"
#include "analysis/episodes/templates.h"

typedef struct {
    IsoHolter *holter;
    IsoTally whole;
    GArray *trend; /* IsoTally */
    GArray *hours; /* IsoTally */
    IsoSpread *spread;
    GPtrArray *templates; /* IsoTemplate */
} IsoHolterSummary;

IsoHolterSummary *iso_holter_summary_new(const IsoHolter *holter);
IsoHolterSummary *iso_holter_summary_ref(const IsoHolterSummary *self);
void iso_holter_summary_unref(IsoHolterSummary *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoHolterSummary, iso_holter_summary_unref)
