/* Fits the wave network to LUDB and writes data/weights/waves.inc. */
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "base/output.h"
#include "dice.h"
#include "gradient.h"
#include "invented.h"

#define SEED 20200101
#define EXAMPLES_PER_STEP 6
#define INVENTED_SHARE 0.2
#define PEAK_LEARNING_RATE 3e-3
#define WARM_UP_STEPS 200
#define WEIGHT_DECAY 0.1
#define MOMENTUM 0.9
#define SQUARE_MOMENTUM 0.99
/* A gradient is cut to this multiple of the recent ones' length. */
#define LONGEST_GRADIENT 2.0
#define REPORTS 20

/* AdamW. */
typedef struct {
    int count;
    float *weights;
    float *gradient;
    float *means;
    float *squares;
    double usual_length;
} Optimiser;

/* He's rule, halved where a bypass already carries the signal. */
static void draw_weights(float *weights, GRand *random)
{
    for (int layer = 0; layer < ISO_NETWORK_LAYERS; layer++) {
        IsoLayerWeights at = iso_network_locate(layer);
        gboolean damped = iso_network_layers[layer].bypass || layer == ISO_NETWORK_LAYERS - 1;
        double limit = sqrt(6.0 * at.columns / (at.bias - at.own)) * (damped ? 0.4 : 1);
        for (int i = at.own; i < at.bias; i++)
            weights[i] = g_rand_double_range(random, -limit, limit);
    }
}

static void take_step(Optimiser *optimiser, int step, int steps)
{
    double length = 0;
    for (int i = 0; i < optimiser->count; i++)
        length += optimiser->gradient[i] * optimiser->gradient[i];
    length = sqrt(length);
    double allowed = step == 0 ? length : fmin(length, LONGEST_GRADIENT * optimiser->usual_length);
    optimiser->usual_length += (allowed - optimiser->usual_length) * (step == 0 ? 1 : 0.05);

    float cut = length > 0 ? allowed / length : 0;
    float rate = PEAK_LEARNING_RATE * fmin((step + 1.0) / WARM_UP_STEPS, 1 - (double)step / steps);
    float unbias = sqrt(1 - pow(SQUARE_MOMENTUM, step + 1)) / (1 - pow(MOMENTUM, step + 1));
    for (int i = 0; i < optimiser->count; i++) {
        /* The tiny term keeps the moments of unused weights from becoming denormal. */
        float slope = cut * optimiser->gradient[i] + 1e-15f;
        optimiser->means[i] += (1 - MOMENTUM) * (slope - optimiser->means[i]);
        optimiser->squares[i] += (1 - SQUARE_MOMENTUM) * (slope * slope - optimiser->squares[i]);
        float move = unbias * optimiser->means[i] / (sqrtf(optimiser->squares[i]) + 1e-8f);
        optimiser->weights[i] -= rate * (move + WEIGHT_DECAY * optimiser->weights[i]);
        optimiser->gradient[i] = 0;
    }
}

static void draw_example(Example *example, const GPtrArray *lessons, GRand *random)
{
    if (happens(random, INVENTED_SHARE)) {
        Lesson *lesson = lesson_invent(random);
        example_draw(example, lesson, random);
        lesson_free(lesson);
    } else {
        int index = g_rand_int_range(random, 0, (int)lessons->len);
        example_draw(example, lessons->pdata[index], random);
    }
}

static float *fit(const GPtrArray *lessons, int steps)
{
    int count = iso_network_count_weights();
    g_autofree float *scratch = g_new0(float, 3 * count);
    Optimiser optimiser = {count, g_new0(float, count), scratch, scratch + count,
                           scratch + 2 * count};
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    g_autofree Example *example = g_new(Example, 1);
    draw_weights(optimiser.weights, random);

    int steps_per_report = MAX(steps / REPORTS, 1);
    double loss = 0;
    for (int step = 0; step < steps; step++) {
        for (int i = 0; i < EXAMPLES_PER_STEP; i++) {
            draw_example(example, lessons, random);
            loss += gradient_add(optimiser.weights, example, optimiser.gradient);
            iso_activations_free(example->activations);
        }
        take_step(&optimiser, step, steps);
        if ((step + 1) % steps_per_report == 0) {
            g_printerr("step %d: loss %.4f\n", step + 1,
                       loss / (steps_per_report * EXAMPLES_PER_STEP));
            loss = 0;
        }
    }
    return optimiser.weights;
}

static gboolean write_weights(const char *path, const float *weights, guint records, int steps,
                              GError **error)
{
    const int per_line = 256;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text,
                    "/* Written by tools/fit-waves after %d steps on %u records of LUDB\n"
                    " * (Kalyakulina et al. 2020, from PhysioNet). Do not edit. */\n",
                    steps, records);
    int count = iso_network_count_weights();
    for (int i = 0; i < count; i++)
        g_string_append_printf(text, "%ld,%s", lroundf(weights[i] / ISO_NETWORK_WEIGHT_STEP),
                               (i + 1) % per_line == 0 || i + 1 == count ? "\n" : "");
    return iso_write_file(path, text->str, text->len, error);
}

static gboolean run(const char *folder, const char *output, const char *part, int steps,
                    GError **error)
{
    g_autoptr(GPtrArray) records = ludb_load(folder, part, error);
    if (!records)
        return FALSE;
    g_autoptr(GPtrArray) lessons = g_ptr_array_new_with_free_func((GDestroyNotify)lesson_free);
    for (guint i = 0; i < records->len; i++) {
        Lesson *lesson = lesson_from_ludb(records->pdata[i], error);
        if (!lesson)
            return FALSE;
        g_ptr_array_add(lessons, lesson);
    }
    g_autofree float *weights = fit(lessons, steps);
    return write_weights(output, weights, records->len, steps, error);
}

int main(int argc, char **argv)
{
    gboolean trial = FALSE;
    int steps = 12000;
    const GOptionEntry entries[] = {
        {"trial", 0, 0, G_OPTION_ARG_NONE, &trial, "Leave out the validation records", NULL},
        {"steps", 0, 0, G_OPTION_ARG_INT, &steps, "How long to train", "N"},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("LUDB-FOLDER OUTPUT");
    g_option_context_add_main_entries(context, entries, NULL);
    g_autoptr(GError) error = NULL;
    if (!g_option_context_parse(context, &argc, &argv, &error) || argc != 3) {
        g_autofree char *help = g_option_context_get_help(context, TRUE, NULL);
        g_printerr("%s", help);
        return 2;
    }

    /* Each example frees and allocates megabytes, which would otherwise go back to the kernel. */
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    if (!run(argv[1], argv[2], trial ? "trial" : "training", steps, &error)) {
        g_printerr("fit-waves: %s\n", error->message);
        return 1;
    }
    return 0;
}
