/* Heart-rate variability of a span. */
#pragma once

#include "analysis/variability/natural-time.h"
#include "analysis/variability/spectrum.h"
#include "analysis/variability/stress.h"

typedef enum {
    ISO_HRV_MEAN_RATE,
    ISO_HRV_MEAN_NN,
    ISO_HRV_SDNN,
    ISO_HRV_SDANN,
    ISO_HRV_RMSSD,
    ISO_HRV_PNN50,
    ISO_HRV_AMO,
    ISO_HRV_MEDSD,
    ISO_HRV_TRIANGULAR_INDEX,
    ISO_HRV_VLF,
    ISO_HRV_LF,
    ISO_HRV_HF,
    ISO_HRV_LF_HF,
    ISO_HRV_SD1,
    ISO_HRV_SD2,
    ISO_HRV_DFA_ALPHA1,
    ISO_HRV_DFA_ALPHA2,
    ISO_HRV_STRESS,
    ISO_HRV_COUNT,
} IsoHrvMeasure;

typedef struct {
    const char *key;   /* in JSON; never changes */
    const char *label; /* pass it to gettext */
    const char *unit;  /* pass it to gettext; NULL for a pure number */
    int decimals;      /* worth showing */
} IsoHrvInfo;

typedef struct {
    IsoSpan span; /* empty for the whole record */
    IsoStressBaselines baselines;
    gboolean gate; /* see iso_tachogram_collect() */
} IsoVariabilityOptions;

typedef struct {
    IsoVariabilityOptions options; /* with the span that was analysed */
    IsoTachogram intervals;
    double values[ISO_HRV_COUNT];
    const char *reasons[ISO_HRV_COUNT]; /* why a value is NaN; pass it to gettext */
    IsoSpectrum spectrum;
    IsoNaturalTime natural_time[ISO_SERIES_COUNT];
    gboolean day_long;                /* reference values and healthy limits hold for no less */
    double references[ISO_HRV_COUNT]; /* for the patient's age and sex; NaN where none applies */
} IsoVariability;

const IsoHrvInfo *iso_hrv_info(IsoHrvMeasure measure);

/* Too little data gives reasons, not an error. */
IsoVariability *iso_variability_analyse(const IsoRecord *record, const IsoRhythm *rhythm,
                                        const IsoVariabilityOptions *options, const IsoJob *job,
                                        GError **error);
void iso_variability_free(IsoVariability *variability);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoVariability, iso_variability_free)
