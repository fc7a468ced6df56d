#include "analysis/variability/variability.h"

#include <glib/gi18n.h>

#include "analysis/variability/dfa.h"

#define SHORTEST_US (60 * ISO_SECOND)
#define SHORTEST_FOR_TRIANGLE_US (120 * ISO_SECOND)
/* What the Task Force of 1996 asks of a 24-hour recording. */
#define DAY_LONG_US (18 * ISO_SECOND * 3600)
/* Box sizes in beats: alpha 1 runs from the first to the second, alpha 2 on to the third. */
#define DFA_SMALLEST_BOX 4
#define DFA_MIDDLE_BOX 16
#define DFA_LARGEST_BOX 64
/* Less power than this comes from rounding alone. */
#define NO_POWER_MS2 1e-5

static const IsoHrvInfo MEASURES[ISO_HRV_COUNT] = {
    [ISO_HRV_MEAN_RATE] = {"mean_rate_bpm", N_("Mean rate"), N_("bpm"), 0},
    [ISO_HRV_MEAN_NN] = {"mean_nn_ms", N_("Mean NN"), N_("ms"), 0},
    [ISO_HRV_SDNN] = {"sdnn_ms", N_("SDNN"), N_("ms"), 1},
    [ISO_HRV_SDANN] = {"sdann_ms", N_("SDANN"), N_("ms"), 1},
    [ISO_HRV_RMSSD] = {"rmssd_ms", N_("RMSSD"), N_("ms"), 1},
    [ISO_HRV_PNN50] = {"pnn50_percent", N_("pNN50"), "%", 1},
    [ISO_HRV_AMO] = {"amo_percent", N_("AMo"), "%", 1},
    [ISO_HRV_MEDSD] = {"medsd_ms", N_("MedSD"), N_("ms"), 1},
    [ISO_HRV_TRIANGULAR_INDEX] = {"triangular_index", N_("Triangular index"), NULL, 1},
    [ISO_HRV_VLF] = {"vlf_ms2", N_("VLF"), N_("ms²"), 0},
    [ISO_HRV_LF] = {"lf_ms2", N_("LF"), N_("ms²"), 0},
    [ISO_HRV_HF] = {"hf_ms2", N_("HF"), N_("ms²"), 0},
    [ISO_HRV_LF_HF] = {"lf_hf", N_("LF/HF"), NULL, 2},
    [ISO_HRV_SD1] = {"sd1_ms", N_("SD1"), N_("ms"), 1},
    [ISO_HRV_SD2] = {"sd2_ms", N_("SD2"), N_("ms"), 1},
    [ISO_HRV_DFA_ALPHA1] = {"dfa_alpha1", N_("DFA α1"), NULL, 2},
    [ISO_HRV_DFA_ALPHA2] = {"dfa_alpha2", N_("DFA α2"), NULL, 2},
    [ISO_HRV_STRESS] = {"stress_percent", N_("Stress score"), "%", 0},
};

/* Read from the charts of Geovanini et al.: men, then women. */
static const struct {
    double from_years;
    double sdnn_ms[2];
    double rmssd_ms[2];
    double pnn50_percent[2];
} REFERENCES[] = {
    {18, {189, 140}, {60, 48}, {23, 16}}, {30, {164, 139}, {42, 41}, {13, 13}},
    {40, {155, 129}, {33, 33}, {8, 9}},   {50, {152, 147}, {32, 30}, {7, 5}},
    {60, {140, 115}, {40, 40}, {7, 5}},
};

const IsoHrvInfo *iso_hrv_info(IsoHrvMeasure measure)
{
    return &MEASURES[measure];
}

/* The reason holds if the value is not a number. */
static void set(IsoVariability *result, IsoHrvMeasure measure, double value, const char *reason)
{
    result->values[measure] = isfinite(value) ? value : NAN;
    result->reasons[measure] = isfinite(value) ? NULL : reason;
}

static void measure_time_domain(IsoVariability *result, IsoIntervalSlice nn)
{
    const char *no_pairs = N_("Too few normal beats in a row");
    IsoSpan span = result->options.span;
    IsoTimeDomain measures = iso_time_domain_measure(nn);
    set(result, ISO_HRV_MEAN_RATE, 60000 / measures.mean_ms, NULL);
    set(result, ISO_HRV_MEAN_NN, measures.mean_ms, NULL);
    set(result, ISO_HRV_SDNN, measures.sdnn_ms, NULL);
    set(result, ISO_HRV_AMO, measures.amo_percent, NULL);
    set(result, ISO_HRV_SDANN, iso_time_domain_sdann_ms(nn, span), N_("Needs 10 min of data"));
    set(result, ISO_HRV_RMSSD, measures.rmssd_ms, no_pairs);
    set(result, ISO_HRV_PNN50, measures.pnn50_percent, no_pairs);
    set(result, ISO_HRV_MEDSD, measures.medsd_ms, no_pairs);
    set(result, ISO_HRV_SD1, measures.sd1_ms, no_pairs);
    set(result, ISO_HRV_SD2, measures.sd2_ms, no_pairs);
    set(result, ISO_HRV_STRESS, iso_stress_score(&measures, &result->options.baselines), no_pairs);
    set(result, ISO_HRV_TRIANGULAR_INDEX,
        iso_time_domain_has_data(nn, span, SHORTEST_FOR_TRIANGLE_US) ? measures.triangular_index
                                                                     : NAN,
        N_("Needs 2 min of data"));
}

static void measure_spectrum(IsoVariability *result, IsoIntervalSlice nn)
{
    iso_spectrum_estimate(&result->spectrum, nn);
    double lf_ms2 = iso_spectrum_power_ms2(&result->spectrum, ISO_BAND_LF);
    double hf_ms2 = iso_spectrum_power_ms2(&result->spectrum, ISO_BAND_HF);
    set(result, ISO_HRV_VLF, iso_spectrum_power_ms2(&result->spectrum, ISO_BAND_VLF),
        N_("Needs 5 min of mostly normal beats"));
    set(result, ISO_HRV_LF, lf_ms2, N_("Needs 2 min of mostly normal beats"));
    set(result, ISO_HRV_HF, hf_ms2, N_("Needs 1 min of mostly normal beats"));
    set(result, ISO_HRV_LF_HF, hf_ms2 > NO_POWER_MS2 ? lf_ms2 / hf_ms2 : NAN,
        isnan(lf_ms2) ? result->reasons[ISO_HRV_LF] : N_("The intervals do not vary"));
}

static void measure_fluctuation(IsoVariability *result, IsoIntervalSlice nn)
{
    const char *constant = iso_intervals_vary(nn) ? NULL : N_("The intervals do not vary");
    set(result, ISO_HRV_DFA_ALPHA1, iso_dfa_exponent(nn, DFA_SMALLEST_BOX, DFA_MIDDLE_BOX),
        constant != NULL ? constant : N_("Needs 64 intervals"));
    set(result, ISO_HRV_DFA_ALPHA2, iso_dfa_exponent(nn, DFA_MIDDLE_BOX, DFA_LARGEST_BOX),
        constant != NULL ? constant : N_("Needs 256 intervals"));
}

static void look_up_references(IsoVariability *result, const IsoPatient *patient)
{
    const char *sex = iso_patient_get(patient, ISO_FIELD_SEX);
    gboolean female = g_strcmp0(sex, "female") == 0;
    if (!female && g_strcmp0(sex, "male") != 0)
        return;
    double age_years = iso_patient_age_years(patient);
    for (gsize i = 0; i < G_N_ELEMENTS(REFERENCES) && age_years >= REFERENCES[i].from_years; i++) {
        result->references[ISO_HRV_SDNN] = REFERENCES[i].sdnn_ms[female];
        result->references[ISO_HRV_RMSSD] = REFERENCES[i].rmssd_ms[female];
        result->references[ISO_HRV_PNN50] = REFERENCES[i].pnn50_percent[female];
    }
}

static IsoSpan settle_span(const IsoRecord *record, IsoSpan span)
{
    if (span.end_us <= span.start_us)
        return (IsoSpan){0, record->duration_us};
    return (IsoSpan){CLAMP(span.start_us, 0, record->duration_us),
                     CLAMP(span.end_us, 0, record->duration_us)};
}

IsoVariability *iso_variability_analyse(const IsoRecord *record, const IsoRhythm *rhythm,
                                        const IsoVariabilityOptions *options, const IsoJob *job,
                                        GError **error)
{
    g_autoptr(IsoVariability) result = g_new0(IsoVariability, 1);
    IsoSpan span = settle_span(record, options->span);
    result->options = *options;
    result->options.span = span;
    iso_tachogram_collect(&result->intervals, rhythm, span, options->gate);
    IsoIntervalSlice rr = iso_intervals_slice_all(result->intervals.rr);
    IsoIntervalSlice nn = iso_intervals_slice_all(result->intervals.nn);

    for (int measure = 0; measure < ISO_HRV_COUNT; measure++) {
        set(result, measure, NAN, N_("Needs 60 s of normal beats"));
        result->references[measure] = NAN;
    }
    if (iso_time_domain_has_data(nn, span, SHORTEST_US)) {
        measure_time_domain(result, nn);
        measure_spectrum(result, nn);
        measure_fluctuation(result, nn);
    }
    result->day_long = iso_intervals_sum_us(rr) >= DAY_LONG_US;
    if (result->day_long)
        look_up_references(result, iso_record_get_patient(record));

    if (!iso_natural_time_measure(&result->natural_time[ISO_SERIES_RR], rr, job, error) ||
        !iso_natural_time_measure(&result->natural_time[ISO_SERIES_NN], nn, job, error))
        return NULL;
    return g_steal_pointer(&result);
}

void iso_variability_free(IsoVariability *variability)
{
    iso_tachogram_clear(&variability->intervals);
    g_free(variability);
}
