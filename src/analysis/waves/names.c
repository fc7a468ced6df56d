#include "analysis/waves/names.h"

#include <glib/gi18n.h>

static const IsoMeasureName measures[ISO_MEASURE_COUNT] = {
    [ISO_MEASURE_HEART_RATE_BPM] = {"heart_rate_bpm", N_("Rate"), N_("bpm")},
    [ISO_MEASURE_RR_MS] = {"rr_ms", N_("RR"), N_("ms")},
    [ISO_MEASURE_P_MS] = {"p_ms", N_("P"), N_("ms")},
    [ISO_MEASURE_PR_MS] = {"pr_ms", N_("PR"), N_("ms")},
    [ISO_MEASURE_QRS_MS] = {"qrs_ms", N_("QRS"), N_("ms")},
    [ISO_MEASURE_QT_MS] = {"qt_ms", N_("QT"), N_("ms")},
    [ISO_MEASURE_QTC_BAZETT_MS] = {"bazett", N_("QTc Bazett"), N_("ms")},
    [ISO_MEASURE_QTC_FRIDERICIA_MS] = {"fridericia", N_("QTc Fridericia"), N_("ms")},
    [ISO_MEASURE_QTC_FRAMINGHAM_MS] = {"framingham", N_("QTc Framingham"), N_("ms")},
    [ISO_MEASURE_QTC_HODGES_MS] = {"hodges", N_("QTc Hodges"), N_("ms")},
    [ISO_MEASURE_QTC_UNSTATED_MS] = {"unstated", N_("QTc, no formula"), N_("ms")},
    [ISO_MEASURE_P_AXIS_DEG] = {"p_axis_deg", N_("P axis"), N_("°")},
    [ISO_MEASURE_QRS_AXIS_DEG] = {"qrs_axis_deg", N_("QRS axis"), N_("°")},
    [ISO_MEASURE_T_AXIS_DEG] = {"t_axis_deg", N_("T axis"), N_("°")},
};

static const IsoMeasureName lead_measures[ISO_LEAD_MEASURE_COUNT] = {
    [ISO_LEAD_P_MS] = {"p_ms", N_("P"), N_("ms")},
    [ISO_LEAD_PR_MS] = {"pr_ms", N_("PR"), N_("ms")},
    [ISO_LEAD_QRS_MS] = {"qrs_ms", N_("QRS"), N_("ms")},
    [ISO_LEAD_QT_MS] = {"qt_ms", N_("QT"), N_("ms")},
    [ISO_LEAD_Q_MS] = {"q_ms", N_("Q"), N_("ms")},
    [ISO_LEAD_R_MS] = {"r_ms", N_("R"), N_("ms")},
    [ISO_LEAD_S_MS] = {"s_ms", N_("S"), N_("ms")},
    [ISO_LEAD_R2_MS] = {"r_prime_ms", N_("R′"), N_("ms")},
    [ISO_LEAD_T_MS] = {"t_ms", N_("T"), N_("ms")},
    [ISO_LEAD_Q_UV] = {"q_uv", N_("Q"), N_("µV")},
    [ISO_LEAD_R_UV] = {"r_uv", N_("R"), N_("µV")},
    [ISO_LEAD_S_UV] = {"s_uv", N_("S"), N_("µV")},
    [ISO_LEAD_R2_UV] = {"r_prime_uv", N_("R′"), N_("µV")},
    [ISO_LEAD_P_POSITIVE_UV] = {"p_positive_uv", N_("P+"), N_("µV")},
    [ISO_LEAD_P_NEGATIVE_UV] = {"p_negative_uv", N_("P−"), N_("µV")},
    [ISO_LEAD_T_POSITIVE_UV] = {"t_positive_uv", N_("T+"), N_("µV")},
    [ISO_LEAD_T_NEGATIVE_UV] = {"t_negative_uv", N_("T−"), N_("µV")},
    [ISO_LEAD_ST_J_UV] = {"st_j_uv", N_("J"), N_("µV")},
    [ISO_LEAD_ST_J60_UV] = {"st_j60_uv", N_("J+60"), N_("µV")},
    [ISO_LEAD_ST_J80_UV] = {"st_j80_uv", N_("J+80"), N_("µV")},
};

static const IsoMeasureName bounds[ISO_BOUND_COUNT] = {
    [ISO_BOUND_P_ONSET] = {"p_onset", N_("P onset"), N_("ms")},
    [ISO_BOUND_P_END] = {"p_end", N_("P end"), N_("ms")},
    [ISO_BOUND_QRS_ONSET] = {"qrs_onset", N_("QRS onset"), N_("ms")},
    [ISO_BOUND_QRS_END] = {"qrs_end", N_("QRS end"), N_("ms")},
    [ISO_BOUND_T_END] = {"t_end", N_("T end"), N_("ms")},
};

const IsoMeasureName *iso_measure_name(IsoMeasure measure)
{
    return &measures[measure];
}

const IsoMeasureName *iso_lead_measure_name(IsoLeadMeasure measure)
{
    return &lead_measures[measure];
}

const IsoMeasureName *iso_bound_name(IsoBound bound)
{
    return &bounds[bound];
}

char *iso_measure_format_title(const IsoMeasureName *name)
{
    return g_strdup_printf("%s (%s)", _(name->label), _(name->unit));
}

gboolean iso_measure_is_qtc(IsoMeasure measure)
{
    return measure >= ISO_MEASURE_QTC_BAZETT_MS && measure <= ISO_MEASURE_QTC_UNSTATED_MS;
}

IsoWaveKind iso_bound_wave(IsoBound bound)
{
    if (bound == ISO_BOUND_T_END)
        return ISO_WAVE_T;
    return bound <= ISO_BOUND_P_END ? ISO_WAVE_P : ISO_WAVE_QRS;
}

gboolean iso_bound_is_onset(IsoBound bound)
{
    return bound == ISO_BOUND_P_ONSET || bound == ISO_BOUND_QRS_ONSET;
}

char *iso_measure_format(double value)
{
    if (!isfinite(value))
        return g_strdup("—");
    return g_strdup_printf("%s%.0f", round(value) < 0 ? "−" : "", fabs(round(value)));
}
