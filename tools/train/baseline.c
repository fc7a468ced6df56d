#include "baseline.h"

#include "analysis/beats/detect.h"
#include "analysis/beats/numbers.h"
#include "analysis/waves/delineate.h"
#include "fit.h"

enum {
    P_DURATION,
    PR_INTERVAL,
    QRS_DURATION,
    QT_INTERVAL,
    T_DURATION,
    INPUTS,
};

enum {
    HIDDEN = 10,
    OUTPUTS = 4,
    OUTPUT_LAYER = (INPUTS + 1) * HIDDEN,
    WEIGHTS = OUTPUT_LAYER + (HIDDEN + 1) * OUTPUTS,
    EPOCHS = 300,
    SEED = 5104,
    /* Without it the many normal beats leave it calling nearly everything N. */
    ECTOPIC_IMPORTANCE = 3,
};

#define PIECE_US (20 * ISO_SECOND)
#define MARGIN_US (1500 * ISO_MILLISECOND)
#define MAX_PR_US (400 * ISO_MILLISECOND)

/* Each duration is divided by its usual value. A wave that is not found gives 0. */
static const float usual_ms[INPUTS] = {110, 160, 100, 400, 180};

typedef struct {
    float inputs[INPUTS];
    int target;
} Case;

static float normalise(IsoTime from_us, IsoTime to_us, int input)
{
    return (float)(to_us - from_us) / 1000 / usual_ms[input];
}

/* Wave `index` is a QRS. */
static Case measure(const IsoWave *waves, guint count, guint index)
{
    const IsoWave *qrs = &waves[index];
    Case found = {.inputs[QRS_DURATION] = normalise(qrs->onset_us, qrs->offset_us, QRS_DURATION)};
    if (index > 0 && qrs[-1].kind == ISO_WAVE_P && qrs->onset_us - qrs[-1].onset_us < MAX_PR_US) {
        found.inputs[P_DURATION] = normalise(qrs[-1].onset_us, qrs[-1].offset_us, P_DURATION);
        found.inputs[PR_INTERVAL] = normalise(qrs[-1].onset_us, qrs->onset_us, PR_INTERVAL);
    }
    if (index + 1 < count && qrs[1].kind == ISO_WAVE_T) {
        found.inputs[QT_INTERVAL] = normalise(qrs->onset_us, qrs[1].offset_us, QT_INTERVAL);
        found.inputs[T_DURATION] = normalise(qrs[1].onset_us, qrs[1].offset_us, T_DURATION);
    }
    return found;
}

/* Appends a case for each beat that the detector finds. */
static gboolean describe_record(const Reference *reference, IsoRhythm *rhythm, GArray *cases,
                                GError **error)
{
    const IsoRecord *record = reference->record;
    if (!iso_detect_beats(record, ISO_DETECTOR_MULTILEAD, -1, rhythm, NULL, error))
        return FALSE;
    g_autoptr(GArray) waves = g_array_new(FALSE, FALSE, sizeof(IsoWave));
    for (IsoTime start_us = 0; start_us < record->duration_us; start_us += PIECE_US) {
        IsoSpan read = {MAX(0, start_us - MARGIN_US),
                        MIN(record->duration_us, start_us + PIECE_US + MARGIN_US)};
        g_autoptr(IsoClip) clip = iso_clip_read(record, read, error);
        if (!clip)
            return FALSE;
        g_auto(IsoDelineation) delineation = {0};
        iso_delineate(clip, rhythm->beats, (IsoSpan){start_us, start_us + PIECE_US}, &delineation);
        g_array_append_vals(waves, delineation.global->data, delineation.global->len);
    }

    guint first = cases->len;
    g_array_set_size(cases, first + rhythm->beats->len);
    const IsoWave *all = (IsoWave *)waves->data;
    for (guint i = 0; i < waves->len; i++) {
        int beat = iso_beats_find_nearest(rhythm->beats, (all[i].onset_us + all[i].offset_us) / 2,
                                          TALLY_WINDOW_US);
        if (all[i].kind == ISO_WAVE_QRS && beat >= 0)
            g_array_index(cases, Case, first + beat) = measure(all, waves->len, i);
    }
    for (guint i = 0; i < rhythm->beats->len; i++) {
        int beat = iso_beats_find_nearest(
            reference->beats, g_array_index(rhythm->beats, IsoBeat, i).time_us, TALLY_WINDOW_US);
        g_array_index(cases, Case, first + i).target =
            beat < 0 ? TALLY_NO_BEAT
                     : tally_class_index(g_array_index(reference->beats, IsoBeat, beat).label);
    }
    return TRUE;
}

static void forward(const float *weights, const Case *own, float *hidden, float *outputs)
{
    iso_layer_run(weights, INPUTS, HIDDEN, own->inputs, 1, hidden);
    for (int i = 0; i < HIDDEN; i++)
        hidden[i] = tanhf(hidden[i]);
    iso_layer_run(weights + OUTPUT_LAYER, HIDDEN, OUTPUTS, hidden, 1, outputs);
    for (int i = 0; i < OUTPUTS; i++)
        outputs[i] = iso_sigmoid(outputs[i]);
}

/* Of the cross-entropy. */
static void add_gradient(const float *weights, const Case *own, float *gradient)
{
    float hidden[HIDDEN + 1] = {[HIDDEN] = 1};
    float misses[OUTPUTS];
    forward(weights, own, hidden, misses);
    misses[own->target] -= 1;
    for (int k = 0; k < OUTPUTS; k++)
        misses[k] *= own->target == 0 ? 1 : ECTOPIC_IMPORTANCE;
    for (int unit = 0; unit <= HIDDEN; unit++) {
        float slope = 0;
        for (int k = 0; k < OUTPUTS; k++) {
            gradient[OUTPUT_LAYER + unit * OUTPUTS + k] += hidden[unit] * misses[k];
            slope += weights[OUTPUT_LAYER + unit * OUTPUTS + k] * misses[k];
        }
        slope *= 1 - hidden[unit] * hidden[unit];
        for (int i = 0; i <= INPUTS && unit < HIDDEN; i++)
            gradient[i * HIDDEN + unit] += slope * (i < INPUTS ? own->inputs[i] : 1);
    }
}

static void fit(const GArray *cases, float *weights)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (int i = 0; i < WEIGHTS; i++)
        weights[i] = (float)g_rand_double_range(random, -0.5, 0.5);
    RpropState states[WEIGHTS] = {0};
    for (int epoch = 0; epoch < EPOCHS; epoch++) {
        float gradient[WEIGHTS] = {0};
        for (guint i = 0; i < cases->len; i++)
            if (g_array_index(cases, Case, i).target < OUTPUTS)
                add_gradient(weights, &g_array_index(cases, Case, i), gradient);
        rprop_step(weights, gradient, states, WEIGHTS);
    }
}

static char classify(const float *weights, const Case *own)
{
    float hidden[HIDDEN];
    float outputs[OUTPUTS];
    forward(weights, own, hidden, outputs);
    int best = 0;
    for (int i = 1; i < OUTPUTS; i++)
        best = outputs[i] > outputs[best] ? i : best;
    return ISO_BEAT_LETTERS[best];
}

gboolean baseline_score(const GPtrArray *taught, const GPtrArray *tested, gboolean list,
                        Tally *tally, GError **error)
{
    g_autoptr(GArray) cases = g_array_new(FALSE, TRUE, sizeof(Case));
    for (guint i = 0; i < taught->len; i++) {
        g_auto(IsoRhythm) rhythm = {0};
        if (!describe_record(taught->pdata[i], &rhythm, cases, error))
            return FALSE;
    }
    float weights[WEIGHTS];
    fit(cases, weights);

    for (guint i = 0; i < tested->len; i++) {
        g_auto(IsoRhythm) rhythm = {0};
        g_array_set_size(cases, 0);
        if (!describe_record(tested->pdata[i], &rhythm, cases, error))
            return FALSE;
        g_autoptr(GArray) beats = g_array_copy(rhythm.beats);
        for (guint k = 0; k < beats->len; k++)
            g_array_index(beats, IsoBeat, k).label =
                classify(weights, &g_array_index(cases, Case, k));
        tally_add(tally, tested->pdata[i], &(IsoRhythm){beats}, list);
    }
    return TRUE;
}
