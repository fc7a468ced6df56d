#include "analysis/synth/inags.h"

#include <math.h>

#define START_INTERVAL_S 0.6
#define NOISE_SCALE 0.5
#define HOLD_MEAN_BEATS 1000.0
#define HOLD_SD_BEATS 150.0
/* The walk is unbounded, but no heart beats inside its refractory period. */
#define SHORTEST_INTERVAL_S 0.25
#define INPUT_COUNT 9

typedef struct {
    double lowest_s;
    double highest_s;
    double weight_s;
} InputKind;

static const InputKind SINOATRIAL = {0.6, 0.6, 0.01};
static const InputKind PARASYMPATHETIC = {0.9, 1.5, 0.03};
static const InputKind SYMPATHETIC = {0.2, 1.0, 0.01};

typedef struct {
    const InputKind *kind;
    double preferred_s;
    double beats_left;
} Input;

struct IsoInags {
    GRand *random;
    double interval_s;
    Input inputs[INPUT_COUNT];
};

static double draw_exponential(GRand *random)
{
    return -log(1 - g_rand_double(random));
}

static double draw_laplace(GRand *random)
{
    double size = draw_exponential(random);
    return g_rand_boolean(random) ? size : -size;
}

static double draw_gaussian(GRand *random)
{
    double radius = sqrt(2 * draw_exponential(random));
    return radius * cos(2 * G_PI * g_rand_double(random));
}

IsoInags *iso_inags_new(guint32 seed)
{
    IsoInags *model = g_new0(IsoInags, 1);
    model->random = g_rand_new_with_seed(seed);
    model->interval_s = START_INTERVAL_S;
    model->inputs[0].kind = &SINOATRIAL;
    model->inputs[1].kind = &PARASYMPATHETIC;
    for (int i = 2; i < INPUT_COUNT; i++)
        model->inputs[i].kind = &SYMPATHETIC;
    return model;
}

void iso_inags_free(IsoInags *model)
{
    g_rand_free(model->random);
    g_free(model);
}

double iso_inags_next_interval_s(IsoInags *model)
{
    double step_s = 0;
    for (int i = 0; i < INPUT_COUNT; i++) {
        Input *input = &model->inputs[i];
        if (input->beats_left <= 0) {
            input->preferred_s =
                g_rand_double_range(model->random, input->kind->lowest_s, input->kind->highest_s);
            input->beats_left = HOLD_MEAN_BEATS + HOLD_SD_BEATS * draw_gaussian(model->random);
        }
        input->beats_left--;
        double pull_s = input->kind->weight_s * (1 + NOISE_SCALE * draw_laplace(model->random));
        step_s += model->interval_s < input->preferred_s ? pull_s : -pull_s;
    }
    model->interval_s = fmax(SHORTEST_INTERVAL_S, model->interval_s + step_s);
    return model->interval_s;
}
