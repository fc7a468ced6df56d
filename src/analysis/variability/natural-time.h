/* Entropy in natural time (Varotsos, Sarlis and Skordas): a research index, never a prediction. */
#pragma once

#include "analysis/variability/tachogram.h"

typedef enum {
    ISO_SERIES_RR,
    ISO_SERIES_NN,
    ISO_SERIES_COUNT,
} IsoSeriesKind;

/* Each short-range measure is followed by its long-range one. */
typedef enum {
    ISO_LAMBDA_SHORT,
    ISO_LAMBDA_LONG,
    ISO_BIG_LAMBDA_SHORT,
    ISO_BIG_LAMBDA_LONG,
    ISO_COMPLEXITY_COUNT,
} IsoComplexity;

typedef struct {
    const char *key;
    const char *symbol;
    double healthy[ISO_SERIES_COUNT][2]; /* the extremes of day-long records of healthy adults */
} IsoComplexityInfo;

typedef struct {
    const char *reason; /* why all values are NaN, else NULL; pass it to gettext */
    guint intervals;    /* that passed the filter for outliers */
    guint filtered_out;
    double recorded[ISO_COMPLEXITY_COUNT];
    double shuffled[ISO_COMPLEXITY_COUNT];
    double nu_short;
    double nu_long;
} IsoNaturalTime;

const IsoComplexityInfo *iso_complexity_info(IsoComplexity measure);

/* The shuffle has a fixed seed, so the same intervals always give the same values. */
gboolean iso_natural_time_measure(IsoNaturalTime *result, IsoIntervalSlice intervals,
                                  const IsoJob *job, GError **error);

/* S of every window of `length` values, or with `reversed` S under time reversal. */
void iso_natural_time_entropies(const double *values, guint count, guint length, gboolean reversed,
                                double *entropies);
