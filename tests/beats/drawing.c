#include "beats/drawing.h"

#include "support/support.h"

#define BASELINE_NOISE_MV 0.008
#define TOLERANCE_S 0.06

typedef struct {
    double delay_s;
    double sigma_s;
    double ii_mv;
    double v1_mv;
} Wave;

#define SINUS_P -0.16, 0.022, 0.14, 0.07
#define Q_WAVE -0.025, 0.008, -0.1, 0.25
#define R_WAVE 0, 0.010, 1.2, -0.9
#define S_WAVE 0.027, 0.009, -0.25, 0
#define T_WAVE 0.24, 0.045, 0.3, 0.15

static const struct {
    char label;
    Wave waves[6];
} forms[] = {
    [FORM_NORMAL] = {'N', {{SINUS_P}, {Q_WAVE}, {R_WAVE}, {S_WAVE}, {T_WAVE}}},
    [FORM_TALL_T] = {'N', {{SINUS_P}, {Q_WAVE}, {R_WAVE}, {S_WAVE}, {0.26, 0.04, 1.6, 1.2}}},
    [FORM_BRANCH_BLOCK] = {'N',
                           {{-0.18, 0.022, 0.14, 0.07},
                            {-0.02, 0.017, 0.8, -1},
                            {0.03, 0.02, 0.9, -1.1},
                            {0.28, 0.05, -0.35, 0.5}}},
    [FORM_ATRIAL] = {'S', {{-0.14, 0.02, -0.1, 0.1}, {Q_WAVE}, {R_WAVE}, {S_WAVE}, {T_WAVE}}},
    [FORM_VENTRICULAR] = {'V', {{0, 0.028, -1.5, 1.3}, {0.2, 0.05, 0.55, -0.5}}},
    [FORM_PACED] = {'Q', {{-0.08, 0.001, 5, -3}, {0, 0.03, -1.2, -1.4}, {0.28, 0.06, 0.5, 0.5}}},
    [FORM_ATRIALLY_PACED] =
        {'N', {{-0.22, 0.001, 9, -6}, {SINUS_P}, {Q_WAVE}, {R_WAVE}, {S_WAVE}, {T_WAVE}}},
    [FORM_LONE_P] = {0, {{SINUS_P}}},
    [FORM_FAINT] = {'N',
                    {{-0.16, 0.022, 0.014, 0.007},
                     {-0.025, 0.008, -0.01, 0.025},
                     {0, 0.010, 0.12, -0.09},
                     {0.027, 0.009, -0.025, 0},
                     {0.24, 0.045, 0.03, 0.015}}},
    [FORM_INFANT] = {'N',
                     {{-0.088, 0.012, 0.14, 0.07},
                      {-0.015, 0.005, -0.1, 0.25},
                      {0, 0.006, 1.2, -0.9},
                      {0.016, 0.005, -0.25, 0},
                      {0.13, 0.025, 0.3, 0.15}}},
    [FORM_AGONAL] = {'V', {{0, 0.05, -1, 1}, {0.35, 0.07, 0.3, -0.3}}},
    [FORM_SPIKY_P] = {0, {{0, 0.013, 0.09, 0.06}, {0.03, 0.013, 0, -0.04}}},
};

Drawing *drawing_new(double rate_hz, double seconds)
{
    Drawing *drawing = g_new(Drawing, 1);
    *drawing = (Drawing){rate_hz, llround(rate_hz * seconds), .beats = iso_beats_new(),
                         .random = g_rand_new_with_seed(1)};
    for (int lead = 0; lead < DRAWING_LEADS; lead++)
        drawing->mv[lead] = g_new(double, drawing->length);
    drawing_overwrite(drawing, -1, 0, seconds, 0, BASELINE_NOISE_MV);
    for (gint64 i = 0; i < drawing->length; i++)
        drawing->mv[0][i] += 0.05 * sin(1.5 * (double)i / rate_hz);
    return drawing;
}

void drawing_free(Drawing *drawing)
{
    for (int lead = 0; lead < DRAWING_LEADS; lead++)
        g_free(drawing->mv[lead]);
    g_array_unref(drawing->beats);
    g_rand_free(drawing->random);
    g_free(drawing);
}

static gint64 sample_at(const Drawing *drawing, double time_s)
{
    return CLAMP(llround(time_s * drawing->rate_hz), 0, drawing->length);
}

void drawing_add(Drawing *drawing, Form form, double time_s)
{
    for (gsize k = 0; k < G_N_ELEMENTS(forms->waves); k++) {
        const Wave *wave = &forms[form].waves[k];
        double centre_s = time_s + wave->delay_s;
        gint64 end = sample_at(drawing, centre_s + 5 * wave->sigma_s);
        for (gint64 i = sample_at(drawing, centre_s - 5 * wave->sigma_s); i < end; i++) {
            double distance = ((double)i / drawing->rate_hz - centre_s) / wave->sigma_s;
            double share = exp(-distance * distance / 2);
            drawing->mv[0][i] += share * wave->ii_mv;
            drawing->mv[1][i] += share * wave->v1_mv;
        }
    }
    IsoBeat beat = {.time_us = iso_time_from_s(time_s), .label = forms[form].label};
    if (beat.label)
        g_array_insert_val(drawing->beats, iso_beats_lower_bound(drawing->beats, beat.time_us),
                           beat);
}

void drawing_add_run(Drawing *drawing, Form form, double from_s, double to_s, double interval_s)
{
    for (int i = 0; from_s + i * interval_s < to_s; i++)
        drawing_add(drawing, form, from_s + i * interval_s);
}

void drawing_overwrite(Drawing *drawing, int lead, double from_s, double to_s, double level_mv,
                       double noise_mv)
{
    gint64 end = sample_at(drawing, to_s);
    for (gint64 i = sample_at(drawing, from_s); i < end; i++)
        for (int own = 0; own < DRAWING_LEADS; own++)
            if (lead < 0 || lead == own)
                drawing->mv[own][i] =
                    level_mv + noise_mv * sqrt(3) * g_rand_double_range(drawing->random, -1, 1);
}

gint32 drawing_sample(const Drawing *drawing, int lead, gint64 index)
{
    double mv = drawing->mv[lead][index];
    return isnan(mv) ? ISO_SAMPLE_INVALID : (gint32)lround(1000 * mv);
}

IsoRecord *drawing_to_record(const Drawing *drawing)
{
    IsoRecord *record = iso_record_new("test");
    g_autofree gint32 *samples = g_new(gint32, drawing->length);
    for (int lead = 0; lead < DRAWING_LEADS; lead++) {
        for (gint64 i = 0; i < drawing->length; i++)
            samples[i] = drawing_sample(drawing, lead, i);
        iso_test_add_channel(record, lead == 0 ? "II" : "V1", drawing->rate_hz, 1, samples,
                             drawing->length);
    }
    iso_test_finish(record);
    return record;
}

IsoRhythm detect_or_fail(const IsoRecord *record, IsoDetector detector)
{
    g_autoptr(GError) error = NULL;
    IsoRhythm rhythm = {0};
    iso_detect_beats(record, detector, -1, &rhythm, NULL, &error);
    g_assert_no_error(error);
    return rhythm;
}

IsoRhythm drawing_detect(const Drawing *drawing)
{
    g_autoptr(IsoRecord) record = drawing_to_record(drawing);
    return detect_or_fail(record, ISO_DETECTOR_MULTILEAD);
}

void assert_same_beats(const GArray *truth, const GArray *found)
{
    for (guint i = 0; i < MIN(truth->len, found->len); i++) {
        double true_s = iso_time_to_s(g_array_index(truth, IsoBeat, i).time_us);
        double found_s = iso_time_to_s(g_array_index(found, IsoBeat, i).time_us);
        if (fabs(found_s - true_s) > TOLERANCE_S)
            g_assert_cmpfloat(found_s, ==, true_s);
    }
    g_assert_cmpuint(found->len, ==, truth->len);
}

char *labels_of(const GArray *beats)
{
    char *labels = g_new0(char, beats->len + 1);
    for (guint i = 0; i < beats->len; i++)
        labels[i] = g_array_index(beats, IsoBeat, i).label;
    return labels;
}

double covered_s(const GArray *spans, double from_s, double to_s)
{
    double total = 0;
    for (guint i = 0; i < spans->len; i++) {
        const IsoSpan *span = &g_array_index(spans, IsoSpan, i);
        total += fmax(0, fmin(to_s, iso_time_to_s(span->end_us)) -
                             fmax(from_s, iso_time_to_s(span->start_us)));
    }
    return total;
}
