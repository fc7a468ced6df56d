/* isoline-train: trains the beat detector and classifier, and scores them. */
#include "analysis/beats/stream.h"
#include "analysis/beats/survey.h"
#include "baseline.h"
#include "fit.h"
#include "lessons.h"
#include "tally.h"

#define DETECTOR_SETS "ds1,svdb,paced"
#define CLASSIFIER_SETS "ds1,svdb"

static const char description[] =
    "Commands:\n"
    "  detector        train the detector on DS1, svdb and the paced records\n"
    "  classifier      train the classifier on DS1 and svdb\n"
    "  evaluate SETS   score the weights that are compiled in\n"
    "  baseline SETS   train the 5-10-4 perceptron on DS1 and svdb, and score it\n"
    "\n"
    "SETS has commas between ds1, ds2, paced, folders (mitdb, svdb, nstdb) and records\n"
    "(mitdb/101). They are read from under ISOLINE_CORPUS.\n";

typedef struct {
    char *output;
    char *detector;
    int folds;
    gboolean list;
    gboolean live;
} Options;

typedef gboolean (*Trainer)(const GPtrArray *references, IsoBeatModel *model, GPtrArray *store,
                            GError **error);

static gboolean stream_beats(const IsoRecord *record, IsoDetector detector, IsoRhythm *rhythm,
                             GError **error)
{
    guint leads = iso_record_count_stored_channels(record);
    const IsoChannel *first = iso_record_get_channel(record, 0);
    g_autofree gint32 *samples = g_new(gint32, first->length);
    g_autofree gint32 *frames = g_new(gint32, first->length * leads);
    for (guint lead = 0; lead < leads; lead++) {
        if (!iso_channel_read(iso_record_get_channel(record, lead), 0, first->length, samples,
                              error))
            return FALSE;
        for (gint64 i = 0; i < first->length; i++)
            frames[i * leads + lead] = samples[i];
    }
    g_autoptr(IsoBeatStream) stream = iso_beat_stream_new(detector, first->rate_hz, (int)leads);
    rhythm->beats = iso_beats_new();
    iso_beat_stream_push(stream, frames, first->length, rhythm->beats);
    iso_beat_stream_finish(stream, rhythm->beats);
    return TRUE;
}

static gboolean score(const GPtrArray *references, const IsoBeatModel *model,
                      const Options *options, Tally *tally, GError **error)
{
    IsoDetector detector =
        options->detector ? iso_detector_from_key(options->detector) : ISO_DETECTOR_MULTILEAD;
    for (guint i = 0; i < references->len; i++) {
        const Reference *reference = references->pdata[i];
        g_auto(IsoRhythm) rhythm = {0};
        if (options->live
                ? !stream_beats(reference->record, detector, &rhythm, error)
                : !iso_survey_beats(reference->record, detector, -1, model, &rhythm, NULL, error))
            return FALSE;
        tally_add(tally, reference, &rhythm, options->list);
    }
    return TRUE;
}

static gboolean evaluate(const char *sets, const Options *options, GError **error)
{
    g_autoptr(GPtrArray) references = references_load(sets, error);
    IsoBeatModel model = iso_beat_model_built_in();
    Tally tally = {0};
    if (!references || !score(references, &model, options, &tally, error))
        return FALSE;
    tally_print(&tally);
    return TRUE;
}

static gboolean evaluate_baseline(const char *sets, const Options *options, GError **error)
{
    g_autoptr(GPtrArray) tested = references_load(sets, error);
    g_autoptr(GPtrArray) taught = tested ? references_load(CLASSIFIER_SETS, error) : NULL;
    Tally tally = {0};
    if (!taught || !baseline_score(taught, tested, options->list, &tally, error))
        return FALSE;
    tally_print(&tally);
    return TRUE;
}

static gboolean cross_validate(Trainer trainer, const GPtrArray *references, const Options *options,
                               GError **error)
{
    Tally tally = {0};
    for (int fold = 0; fold < options->folds; fold++) {
        g_autoptr(GPtrArray) taught = references_split(references, options->folds, fold, FALSE);
        g_autoptr(GPtrArray) held_out = references_split(references, options->folds, fold, TRUE);
        g_autoptr(GPtrArray) store = g_ptr_array_new_with_free_func(g_free);
        IsoBeatModel model = iso_beat_model_built_in();
        if (!trainer(taught, &model, store, error) ||
            !score(held_out, &model, options, &tally, error))
            return FALSE;
    }
    tally_print(&tally);
    return TRUE;
}

static gboolean train(const char *part, const Options *options, GError **error)
{
    gboolean is_detector = g_str_equal(part, "detector");
    Trainer trainer = is_detector ? train_detector : train_classifier;
    g_autoptr(GPtrArray) references =
        references_load(is_detector ? DETECTOR_SETS : CLASSIFIER_SETS, error);
    if (!references)
        return FALSE;
    if (options->folds > 0)
        return cross_validate(trainer, references, options, error);

    g_autoptr(GPtrArray) store = g_ptr_array_new_with_free_func(g_free);
    IsoBeatModel model = iso_beat_model_built_in();
    if (!trainer(references, &model, store, error))
        return FALSE;
    g_autoptr(GPtrArray) networks = g_ptr_array_new();
    if (is_detector)
        g_ptr_array_add(networks, &model.outline);
    for (int i = 0; i < (is_detector ? ISO_CONTEXT_ROUNDS : ISO_COMMITTEE_SIZE); i++)
        g_ptr_array_add(networks, is_detector ? &model.context[i] : &model.committee[i]);
    return weights_write(options->output, part, (const IsoPerceptron **)networks->pdata,
                         (int)networks->len, error);
}

static gboolean wrong_call(GError **error, const char *message)
{
    g_set_error_literal(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED, message);
    return FALSE;
}

static gboolean run(int argc, char **argv, const Options *options, GError **error)
{
    if (options->detector && iso_detector_from_key(options->detector) == ISO_DETECTOR_COUNT)
        return wrong_call(error, "there is no such detector");
    if (argc == 3 && g_str_equal(argv[1], "evaluate"))
        return evaluate(argv[2], options, error);
    if (options->live || options->detector)
        return wrong_call(error, "--live and --detector go with evaluate");
    if (argc == 3 && g_str_equal(argv[1], "baseline"))
        return evaluate_baseline(argv[2], options, error);
    if (argc != 2 || !(g_str_equal(argv[1], "detector") || g_str_equal(argv[1], "classifier")))
        return wrong_call(error, "see --help for the commands");
    if (options->output ? options->folds != 0 : options->folds < 2)
        return wrong_call(error, "give either --output, or --folds of 2 or more");
    return train(argv[1], options, error);
}

int main(int argc, char **argv)
{
    Options options = {0};
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output, "Write the weights here",
         "FILE"},
        {"folds", 0, 0, G_OPTION_ARG_INT, &options.folds, "Cross-validate by record instead", "N"},
        {"detector", 0, 0, G_OPTION_ARG_STRING, &options.detector, "Score this detector", "NAME"},
        {"list", 0, 0, G_OPTION_ARG_NONE, &options.list, "List each record's errors"},
        {"live", 0, 0, G_OPTION_ARG_NONE, &options.live, "Score the streaming form"},
        {NULL},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("COMMAND");
    g_option_context_add_main_entries(context, entries, NULL);
    g_option_context_set_description(context, description);
    g_autoptr(GError) error = NULL;
    gboolean done =
        g_option_context_parse(context, &argc, &argv, &error) && run(argc, argv, &options, &error);
    g_free(options.output);
    g_free(options.detector);
    if (done)
        return EXIT_SUCCESS;
    g_printerr("isoline-train: %s\n", error->message);
    return error->domain == G_OPTION_ERROR ? 2 : EXIT_FAILURE;
}
