/* Fits the wave network to LUDB and writes data/weights/waves.inc. */
#include <malloc.h>

#include "base/output.h"
#include "dice.h"
#include "gradient.h"
#include "invented.h"
#include "optimiser.h"

#define SEED 20200101
#define EXAMPLES_PER_STEP 6
/* Invented beats are the harder ones, and would otherwise take most of the network. */
#define INVENTED_SHARE 0.15
#define INVENTED_WEIGHT 0.4f
/* Of the LUDB examples, those with all leads and little change. */
#define PLAIN_SHARE 0.3
#define REPORTS 20

static void draw_example(Example *example, const GPtrArray *lessons, GRand *random)
{
    if (happens(random, INVENTED_SHARE)) {
        Lesson *lesson = lesson_invent(random);
        example_draw(example, lesson, FALSE, random);
        example->weight *= INVENTED_WEIGHT;
        lesson_free(lesson);
    } else {
        int index = g_rand_int_range(random, 0, (int)lessons->len);
        example_draw(example, lessons->pdata[index], happens(random, PLAIN_SHARE), random);
    }
}

static Optimiser *fit(const GPtrArray *lessons, int steps)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    g_autofree Example *example = g_new(Example, 1);
    Optimiser *optimiser = optimiser_new(random);

    int steps_per_report = MAX(steps / REPORTS, 1);
    double loss = 0;
    for (int step = 0; step < steps; step++) {
        for (int i = 0; i < EXAMPLES_PER_STEP; i++) {
            draw_example(example, lessons, random);
            loss += gradient_add(optimiser->weights, example, optimiser->gradient);
            iso_activations_free(example->activations);
        }
        optimiser_step(optimiser, step, steps);
        if ((step + 1) % steps_per_report == 0) {
            g_printerr("step %d: loss %.4f\n", step + 1,
                       loss / (steps_per_report * EXAMPLES_PER_STEP));
            loss = 0;
        }
    }
    return optimiser;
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
    g_autoptr(Optimiser) fitted = fit(lessons, steps);
    return write_weights(output, fitted->weights, records->len, steps, error);
}

int main(int argc, char **argv)
{
    gboolean trial = FALSE;
    int steps = 9000;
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
