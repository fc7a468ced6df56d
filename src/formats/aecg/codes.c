#include "formats/aecg/codes.h"

const IsoAecgMeasure iso_aecg_measures[ISO_MEASURE_COUNT] = {
    [ISO_MEASURE_HEART_RATE_BPM] = {"/min", {"MDC_ECG_HEART_RATE", "MDC_ECG_VENTRICULAR_RATE"}},
    [ISO_MEASURE_RR_MS] = {"ms", {"MDC_ECG_TIME_PD_RR", "MDC_ECG_TIME_PD_RR_GL"}},
    [ISO_MEASURE_P_MS] = {"ms", {"MDC_ECG_TIME_PD_P", "MDC_ECG_TIME_PD_P_GL"}},
    [ISO_MEASURE_PR_MS] = {"ms",
                           {"MDC_ECG_TIME_PD_PR", "MDC_ECG_TIME_PD_PR_GL", "MDC_ECG_TIME_PD_PQ"}},
    [ISO_MEASURE_QRS_MS] = {"ms", {"MDC_ECG_TIME_PD_QRS", "MDC_ECG_TIME_PD_QRS_GL"}},
    [ISO_MEASURE_QT_MS] = {"ms", {"MDC_ECG_TIME_PD_QT", "MDC_ECG_TIME_PD_QT_GL"}},
    [ISO_MEASURE_QTC_BAZETT_MS] = {"ms",
                                   {"MDC_ECG_TIME_PD_QTcB", "MDC_ECG_TIME_PD_QTC_BAZETT",
                                    "MINDRAY_ECG_TIME_PD_QTcB"}},
    [ISO_MEASURE_QTC_FRIDERICIA_MS] = {"ms",
                                       {"MDC_ECG_TIME_PD_QTcF", "MDC_ECG_TIME_PD_QTC_FREDERICA"}},
    [ISO_MEASURE_QTC_FRAMINGHAM_MS] = {"ms", {"MDC_ECG_TIME_PD_QTC_FRAMINGHAM"}},
    [ISO_MEASURE_QTC_HODGES_MS] = {"ms",
                                   {"MDC_ECG_TIME_PD_QTC_HODGES", "MINDRAY_ECG_TIME_PD_QTcH"}},
    [ISO_MEASURE_QTC_UNSTATED_MS] = {"ms", {"MDC_ECG_TIME_PD_QTc"}},
    [ISO_MEASURE_P_AXIS_DEG] = {"deg", {"MDC_ECG_ANGLE_P_FRONT", "MINDRAY_ECG_P_AXIS"}},
    [ISO_MEASURE_QRS_AXIS_DEG] = {"deg", {"MDC_ECG_ANGLE_QRS_FRONT", "MINDRAY_ECG_QRS_AXIS"}},
    [ISO_MEASURE_T_AXIS_DEG] = {"deg", {"MDC_ECG_ANGLE_T_FRONT", "MINDRAY_ECG_T_AXIS"}},
};

const IsoAecgMeasure iso_aecg_lead_measures[ISO_LEAD_MEASURE_COUNT] = {
    [ISO_LEAD_P_MS] = {"ms", {"MDC_ECG_TIME_PD_P", "MINDRAY_P_DUR"}},
    [ISO_LEAD_PR_MS] = {"ms", {"MDC_ECG_TIME_PD_PR"}},
    [ISO_LEAD_QRS_MS] = {"ms", {"MDC_ECG_TIME_PD_QRS", "MINDRAY_QRS_DURATION"}},
    [ISO_LEAD_QT_MS] = {"ms", {"MDC_ECG_TIME_PD_QT"}},
    [ISO_LEAD_Q_MS] = {"ms", {"MDC_ECG_TIME_PD_Q", "MINDRAY_Q_DUR"}},
    [ISO_LEAD_R_MS] = {"ms", {"ISOLINE_R_DURATION", "MINDRAY_R_DUR"}},
    [ISO_LEAD_S_MS] = {"ms", {"ISOLINE_S_DURATION", "MINDRAY_S_DUR"}},
    [ISO_LEAD_R2_MS] = {"ms", {"ISOLINE_R2_DURATION"}},
    [ISO_LEAD_T_MS] = {"ms", {"ISOLINE_T_DURATION"}},
    [ISO_LEAD_Q_UV] = {"uV", {"MDC_ECG_AMPL_Q", "MINDRAY_Q_AMP"}},
    [ISO_LEAD_R_UV] = {"uV", {"MDC_ECG_AMPL_R", "MINDRAY_R_AMP"}},
    [ISO_LEAD_S_UV] = {"uV", {"MDC_ECG_AMPL_S", "MINDRAY_S_AMP"}},
    [ISO_LEAD_R2_UV] = {"uV", {"ISOLINE_R2_AMPLITUDE"}},
    [ISO_LEAD_P_POSITIVE_UV] = {"uV", {"MDC_ECG_AMPL_P_MAX"}},
    [ISO_LEAD_P_NEGATIVE_UV] = {"uV", {"MDC_ECG_AMPL_P_MIN"}},
    [ISO_LEAD_T_POSITIVE_UV] = {"uV", {"MDC_ECG_AMPL_T_MAX"}},
    [ISO_LEAD_T_NEGATIVE_UV] = {"uV", {"MDC_ECG_AMPL_T_MIN"}},
    [ISO_LEAD_ST_J_UV] = {"uV", {"MDC_ECG_AMPL_J"}},
    [ISO_LEAD_ST_J60_UV] = {"uV", {"ISOLINE_ST_J60"}},
    [ISO_LEAD_ST_J80_UV] = {"uV", {"ISOLINE_ST_J80"}},
};

/* The first row of an annotation code is the one written. */
static const struct {
    const char *beat;
    guint8 code;
} beats[] = {
    {"MDC_ECG_BEAT_NORMAL", 1},         {"MDC_ECG_BEAT_DOMINANT", 1},
    {"MDC_ECG_BEAT_LBB_BLK_COMP", 2},   {"MDC_ECG_BEAT_LBB_BLK_INCOMP", 2},
    {"MDC_ECG_BEAT_RBB_BLK_COMP", 3},   {"MDC_ECG_BEAT_RBB_BLK_INCOMP", 3},
    {"MDC_ECG_BEAT_ATR_P_C_ABERR", 4},  {"MDC_ECG_BEAT_V_P_C", 5},
    {"MDC_ECG_BEAT_V_P_C_FUSION", 6},   {"MDC_ECG_BEAT_JUNC_P_C", 7},
    {"MDC_ECG_BEAT_ATR_P_C", 8},        {"MDC_ECG_BEAT_SV_P_C", 9},
    {"MDC_ECG_BEAT_V_ESC", 10},         {"MDC_ECG_BEAT_JUNC_ESC", 11},
    {"MDC_ECG_BEAT_PACED", 12},         {"MDC_ECG_BEAT_UNKNOWN", 13},
    {"MDC_ECG_BEAT_BB_BLK", 25},        {"MDC_ECG_BEAT_LEARN", 30},
    {"MDC_ECG_BEAT_ATR_ESC", 34},       {"MDC_ECG_BEAT_SV_ESC", 35},
    {"MDC_ECG_BEAT_ATR_PWAVE_BLK", 37}, {"MDC_ECG_BEAT_PACED_FUS", 38},
    {"MDC_ECG_BEAT_V_P_C_RonT", 41},
};

static const struct {
    const char *rhythm;
    const char *text;
} rhythms[] = {
    {"MDC_ECG_RHY_SINUS_RHY", "(N"},  {"MDC_ECG_RHY_SINUS_BRADY", "(SBR"},
    {"MDC_ECG_RHY_ATR_FIB", "(AFIB"}, {"MDC_ECG_RHY_ATR_FLUT", "(AFL"},
    {"MDC_ECG_RHY_V_TACHY", "(VT"},   {"MDC_ECG_RHY_V_BIGEM", "(B"},
    {"MDC_ECG_RHY_V_TRIGEM", "(T"},   {"MDC_ECG_RHY_V_FLUT", "(VFL"},
};

int iso_aecg_find_measure(const IsoAecgMeasure *measures, int count, const char *code)
{
    for (int i = 0; i < count; i++) {
        for (const char *const *known = measures[i].codes; *known; known++) {
            if (g_ascii_strcasecmp(*known, code) == 0)
                return i;
        }
    }
    return -1;
}

guint8 iso_aecg_beat_to_code(const char *beat)
{
    for (gsize i = 0; beat && i < G_N_ELEMENTS(beats); i++) {
        if (g_ascii_strcasecmp(beats[i].beat, beat) == 0)
            return beats[i].code;
    }
    return iso_code_from_beat_class(ISO_BEAT_UNKNOWN);
}

const char *iso_aecg_beat_from_code(guint8 code)
{
    for (gsize i = 0; i < G_N_ELEMENTS(beats); i++) {
        if (beats[i].code == code)
            return beats[i].beat;
    }
    return NULL;
}

const char *iso_aecg_rhythm_to_text(const char *rhythm)
{
    for (gsize i = 0; rhythm && i < G_N_ELEMENTS(rhythms); i++) {
        if (g_ascii_strcasecmp(rhythms[i].rhythm, rhythm) == 0)
            return rhythms[i].text;
    }
    return NULL;
}

const char *iso_aecg_rhythm_from_text(const char *text)
{
    for (gsize i = 0; i < G_N_ELEMENTS(rhythms); i++) {
        if (g_strcmp0(rhythms[i].text, text) == 0)
            return rhythms[i].rhythm;
    }
    return NULL;
}

const char *iso_aecg_after(const char *code, const char *prefix)
{
    gsize length = strlen(prefix);
    return code && g_ascii_strncasecmp(code, prefix, length) == 0 ? code + length : NULL;
}
