/* The charts of the Holter view that need nothing but the model. */
#pragma once

#include "app/holter/chart.h"

extern const IsoChartKind iso_chart_trend;
extern const IsoChartKind iso_chart_strip;
extern const IsoChartKind iso_chart_tachogram;
extern const IsoChartKind iso_chart_histogram;
extern const IsoChartKind iso_chart_pairs;

/* Goes to an earlier or a later beat. */
void iso_chart_step_beats(const IsoChartCall *call, int beats);
