#include "fit.h"

#include "base/output.h"
#include "base/text.h"

#include <math.h>

enum {
    BATCH_ROWS = 128,
    BATCH_VALUES = BATCH_ROWS * ISO_PERCEPTRON_MAX_WIDTH,
    WEIGHT_DIGITS = 4,
    WEIGHTS_PER_LINE = 8,
};

#define ADAM_RATE 0.004
#define ADAM_DECAY 0.02F
#define RPROP_FIRST_STEP 0.01F
#define RPROP_MIN_STEP 1e-6F
#define RPROP_MAX_STEP 0.05F

Examples examples_new(int input_count, int rows_per_case, LossSlope slope)
{
    return (Examples){input_count,
                      rows_per_case,
                      slope,
                      g_array_new(FALSE, FALSE, sizeof(float)),
                      g_array_new(FALSE, FALSE, sizeof(guint8)),
                      g_array_new(FALSE, FALSE, sizeof(float))};
}

void examples_add(Examples *examples, const float *rows, int target, float importance)
{
    guint8 byte = (guint8)target;
    g_array_append_vals(examples->inputs, rows, examples->input_count * examples->rows_per_case);
    g_array_append_val(examples->targets, byte);
    g_array_append_val(examples->importances, importance);
}

void examples_clear(Examples *examples)
{
    g_array_unref(examples->inputs);
    g_array_unref(examples->targets);
    g_array_unref(examples->importances);
}

static float *start_weights(IsoPerceptron *network, GRand *random, GPtrArray *store)
{
    float *weights = g_new0(float, iso_perceptron_count_weights(network));
    float *layer_weights = weights;
    for (int layer = 0; layer < ISO_PERCEPTRON_LAYERS; layer++) {
        int inputs = network->widths[layer];
        int outputs = network->widths[layer + 1];
        for (int i = 0; i < inputs * outputs; i++)
            layer_weights[i] = (float)(g_rand_double_range(random, -1, 1) * sqrt(3.0 / inputs));
        layer_weights += (inputs + 1) * outputs;
    }
    network->weights = weights;
    g_ptr_array_add(store, weights);
    return weights;
}

/* Sends the slopes at a layer's outputs back to its rectified inputs. */
static void pass_back(const float *weights, int inputs, int outputs, const float *activities,
                      int rows, const float *above, float *below)
{
    float turned[ISO_PERCEPTRON_MAX_WIDTH * ISO_PERCEPTRON_MAX_WIDTH];
    for (int i = 0; i < inputs; i++)
        for (int k = 0; k < outputs; k++)
            turned[k * inputs + i] = weights[i * outputs + k];
    memset(below, 0, sizeof *below * rows * inputs);
    iso_matrix_add_product(below, (IsoMatrixView){above, outputs, 1}, turned, rows, outputs,
                           inputs);
    for (int i = 0; i < rows * inputs; i++)
        below[i] = activities[i] > 0 ? below[i] : 0;
}

/* Adds the gradient of the listed cases, which fill at most one batch. */
static void add_gradient(const IsoPerceptron *network, const Examples *examples, const guint *cases,
                         int count, float *gradient)
{
    const int *widths = network->widths;
    int rows = count * examples->rows_per_case;
    gsize case_size = (gsize)examples->rows_per_case * widths[0];
    float activities[ISO_PERCEPTRON_LAYERS + 1][BATCH_VALUES];
    float slopes[ISO_PERCEPTRON_LAYERS + 1][BATCH_VALUES];
    for (int i = 0; i < count; i++)
        memcpy(activities[0] + i * case_size,
               (float *)examples->inputs->data + cases[i] * case_size, case_size * sizeof(float));

    int offset = 0;
    for (int layer = 0; layer < ISO_PERCEPTRON_LAYERS; layer++) {
        iso_layer_run(network->weights + offset, widths[layer], widths[layer + 1],
                      activities[layer], rows, activities[layer + 1]);
        if (layer + 1 < ISO_PERCEPTRON_LAYERS)
            iso_rectify(activities[layer + 1], rows * widths[layer + 1]);
        offset += (widths[layer] + 1) * widths[layer + 1];
    }

    int per_case = examples->rows_per_case * widths[ISO_PERCEPTRON_LAYERS];
    for (int i = 0; i < count; i++) {
        float *own = slopes[ISO_PERCEPTRON_LAYERS] + i * per_case;
        examples->slope(activities[ISO_PERCEPTRON_LAYERS] + i * per_case,
                        g_array_index(examples->targets, guint8, cases[i]), own);
        for (int k = 0; k < per_case; k++)
            own[k] *= g_array_index(examples->importances, float, cases[i]);
    }

    const float one = 1;
    for (int layer = ISO_PERCEPTRON_LAYERS - 1; layer >= 0; layer--) {
        int inputs = widths[layer];
        int outputs = widths[layer + 1];
        offset -= (inputs + 1) * outputs;
        iso_matrix_add_product(gradient + offset, (IsoMatrixView){activities[layer], 1, inputs},
                               slopes[layer + 1], inputs, rows, outputs);
        iso_matrix_add_product(gradient + offset + inputs * outputs, (IsoMatrixView){&one, 0, 0},
                               slopes[layer + 1], 1, rows, outputs);
        if (layer > 0)
            pass_back(network->weights + offset, inputs, outputs, activities[layer], rows,
                      slopes[layer + 1], slopes[layer]);
    }
}

static guint *list_cases(guint count)
{
    guint *cases = g_new(guint, count);
    for (guint i = 0; i < count; i++)
        cases[i] = i;
    return cases;
}

static void shuffle(guint *cases, guint count, GRand *random)
{
    for (guint i = count; i > 1; i--) {
        guint other = g_rand_int_range(random, 0, (gint32)i);
        guint kept = cases[i - 1];
        cases[i - 1] = cases[other];
        cases[other] = kept;
    }
}

void fit_with_adam(IsoPerceptron *network, const Examples *examples, int epochs, guint32 seed,
                   GPtrArray *store)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    float *weights = start_weights(network, random, store);
    int size = iso_perceptron_count_weights(network);
    g_autofree float *gradient = g_new(float, size);
    g_autofree float *means = g_new0(float, size);
    g_autofree float *squares = g_new0(float, size);
    g_autofree guint *cases = list_cases(examples->targets->len);
    int batch = BATCH_ROWS / examples->rows_per_case;
    int steps = (int)examples->targets->len / (2 * batch);
    /* Keeps the moments of a dead unit from becoming denormal numbers, which are slow. */
    const float trace = 1e-12F;
    for (int step = 0; step < epochs * steps; step++) {
        if (step % steps == 0)
            shuffle(cases, examples->targets->len, random);
        memset(gradient, 0, size * sizeof *gradient);
        for (int half = 0; half < 2; half++)
            add_gradient(network, examples, cases + (step % steps * 2 + half) * batch, batch,
                         gradient);
        float rate =
            (float)(ADAM_RATE * fmin(1, step / 300.0) * (1 - (double)step / (epochs * steps)));
        for (int i = 0; i < size; i++) {
            means[i] += 0.1F * (gradient[i] + trace - means[i]);
            squares[i] += 0.005F * (gradient[i] * gradient[i] + trace - squares[i]);
            weights[i] -= rate * (means[i] / sqrtf(squares[i] + trace) + ADAM_DECAY * weights[i]);
        }
    }
}

void rprop_step(float *weights, const float *slopes, RpropState *states, int count)
{
    for (int i = 0; i < count; i++) {
        RpropState *state = &states[i];
        float agreement = state->slope * slopes[i];
        if (state->step == 0)
            state->step = RPROP_FIRST_STEP;
        else if (agreement > 0)
            state->step = MIN(RPROP_MAX_STEP, 1.2F * state->step);
        else if (agreement < 0)
            state->step = MAX(RPROP_MIN_STEP, 0.5F * state->step);
        state->slope = agreement < 0 ? 0 : slopes[i];
        weights[i] -= state->step * (float)((state->slope > 0) - (state->slope < 0));
    }
}

void fit_with_rprop(IsoPerceptron *network, const Examples *examples, int epochs, float decay,
                    guint32 seed, GPtrArray *store)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    float *weights = start_weights(network, random, store);
    int size = iso_perceptron_count_weights(network);
    int count = (int)examples->targets->len;
    g_autofree float *gradient = g_new(float, size);
    g_autofree RpropState *states = g_new0(RpropState, size);
    g_autofree guint *cases = list_cases(count);
    double total = 0;
    for (int i = 0; i < count; i++)
        total += g_array_index(examples->importances, float, i);

    int batch = BATCH_ROWS / examples->rows_per_case;
    for (int epoch = 0; epoch < epochs; epoch++) {
        for (int i = 0; i < size; i++)
            gradient[i] = decay * (float)total * weights[i];
        for (int first = 0; first < count; first += batch)
            add_gradient(network, examples, cases + first, MIN(batch, count - first), gradient);
        rprop_step(weights, gradient, states, size);
    }
}

gboolean weights_write(const char *path, const char *command, const IsoPerceptron *const *networks,
                       int count, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(
        text,
        "/* Generated by `isoline-train %s`; do not edit.\n"
        " * Trained on the MIT-BIH Arrhythmia Database (Moody and Mark 2001) and the MIT-BIH\n"
        " * Supraventricular Arrhythmia Database (Greenwald 1990), from PhysioNet (Goldberger et "
        "al.\n"
        " * 2000). */\n",
        command);
    for (int network = 0; network < count; network++) {
        int size = iso_perceptron_count_weights(networks[network]);
        for (int i = 0; i < size; i++) {
            float weight = networks[network]->weights[i];
            iso_append_fixed(text, weight, WEIGHT_DIGITS);
            g_string_append(text, i + 1 == size || (i + 1) % WEIGHTS_PER_LINE == 0 ? ",\n" : ", ");
        }
    }
    return iso_write_file(path, text->str, text->len, error);
}
