#include "cli/options.h"

#include <glib/gi18n.h>

#include "base/text.h"

/* GOption hands a callback the name as typed, so each option has a function of its own. */
#define OPTION(name, letter, parse, help, value)                                                   \
    {                                                                                              \
        name, letter, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, parse, help, value            \
    }
#define SWITCH(name, parse, help)                                                                  \
    {                                                                                              \
        name, 0, G_OPTION_FLAG_NO_ARG, G_OPTION_ARG_CALLBACK, parse, help                          \
    }

static gboolean parse_word(const char *option, const char *text, const char *const *words,
                           int *index, GError **error)
{
    for (*index = 0; words[*index]; (*index)++)
        if (g_str_equal(text, words[*index]))
            return TRUE;
    g_autofree char *known = g_strjoinv(", ", (char **)words);
    return iso_cli_wrong_call(error, _("%s takes one of: %s"), option, known);
}

static gboolean parse_seconds(const char *option, const char *text, IsoTime *time_us,
                              GError **error)
{
    double seconds = 0;
    if (!iso_parse_number(text, &seconds) || seconds < 0)
        return iso_cli_wrong_call(error, _("%s takes seconds from the first sample"), option);
    *time_us = iso_time_from_s(seconds);
    return TRUE;
}

static gboolean on_rate(const char *option, const char *text, IsoCall *call, GError **error)
{
    if (!iso_parse_number(text, &call->read.rate_hz) || call->read.rate_hz <= 0)
        return iso_cli_wrong_call(error, _("%s takes a positive number of hertz"), option);
    return TRUE;
}

static gboolean on_unit(const char *option, const char *text, IsoCall *call, GError **error)
{
    call->read.unit = g_intern_string(text);
    return TRUE;
}

static gboolean on_no_review(const char *option, const char *text, IsoCall *call, GError **error)
{
    call->no_review = TRUE;
    return TRUE;
}

static gboolean on_detector(const char *option, const char *text, IsoCall *call, GError **error)
{
    const char *words[ISO_DETECTOR_COUNT + 1] = {NULL};
    for (IsoDetector each = 0; each < ISO_DETECTOR_COUNT; each++)
        words[each] = iso_detector_key(each);
    int index = 0;
    if (!parse_word(option, text, words, &index, error))
        return FALSE;
    call->beats.detector = index;
    return TRUE;
}

static gboolean on_annotator(const char *option, const char *text, IsoCall *call, GError **error)
{
    call->beats.annotator = g_intern_string(text + (*text == '.'));
    return TRUE;
}

static gboolean on_channel(const char *option, const char *text, IsoCall *call, GError **error)
{
    guint64 channel = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT, &channel, NULL))
        return iso_cli_wrong_call(error, _("%s takes a channel's number, counted from 0"), option);
    call->beats.channel = (int)channel;
    return TRUE;
}

static gboolean on_json(const char *option, const char *text, IsoCall *call, GError **error)
{
    call->json = TRUE;
    return TRUE;
}

static gboolean on_output(const char *option, const char *text, IsoCall *call, GError **error)
{
    call->output = g_intern_string(text);
    return TRUE;
}

static gboolean on_compression(const char *option, const char *text, IsoCall *call, GError **error)
{
    static const char *const WORDS[] = {"none", "standard", "smallest", "high", NULL};
    int index = 0;
    if (!parse_word(option, text, WORDS, &index, error))
        return FALSE;
    call->export.compression = ISO_COMPRESSION_NONE + index;
    return TRUE;
}

static gboolean on_results(const char *option, const char *text, IsoCall *call, GError **error)
{
    static const char *const WORDS[] = {"auto", "always", "never", NULL};
    int index = 0;
    if (!parse_word(option, text, WORDS, &index, error))
        return FALSE;
    call->export.results = index;
    return TRUE;
}

static gboolean on_from(const char *option, const char *text, IsoCall *call, GError **error)
{
    if (call->export.range.end_us == 0)
        call->export.range.end_us = ISO_MAX_DURATION_US;
    return parse_seconds(option, text, &call->export.range.start_us, error);
}

static gboolean on_to(const char *option, const char *text, IsoCall *call, GError **error)
{
    return parse_seconds(option, text, &call->export.range.end_us, error) &&
           (call->export.range.end_us > 0 ||
            iso_cli_wrong_call(error, _("--to must be later than --from")));
}

static const struct {
    IsoSharedOptions set;
    GOptionEntry entry;
} SHARED[] = {
    {ISO_TAKES_OUTPUT, OPTION("output", 'o', on_output, N_("The file to write"), "OUT")},
    {ISO_TAKES_JSON, SWITCH("json", on_json, N_("Print JSON"))},
    {ISO_TAKES_EXPORT,
     OPTION("compression", 0, on_compression,
            N_("For SCP-ECG: none, standard, smallest, or high (lossy)"), "KIND")},
    {ISO_TAKES_EXPORT,
     OPTION("results", 0, on_results, N_("Store our beats and measurements: auto, always or never"),
            "WHEN")},
    {ISO_TAKES_EXPORT, OPTION("from", 0, on_from, N_("Start of the part to write"), "SECONDS")},
    {ISO_TAKES_EXPORT, OPTION("to", 0, on_to, N_("End of the part to write"), "SECONDS")},
    {ISO_TAKES_BEATS,
     OPTION("detector", 0, on_detector, N_("multilead, pan-tompkins or moving-average"), "NAME")},
    {ISO_TAKES_BEATS, OPTION("annotator", 0, on_annotator,
                             N_("Take the beats from the annotations of this name"), "EXT")},
    {ISO_TAKES_BEATS,
     OPTION("channel", 0, on_channel, N_("Find the beats in this channel, counted from 0"), "N")},
    {ISO_TAKES_INPUT,
     OPTION("rate", 0, on_rate, N_("Sampling rate, where the file does not say"), "HZ")},
    {ISO_TAKES_INPUT,
     OPTION("unit", 0, on_unit, N_("Unit of the values, where the file does not say"), "UNIT")},
    {ISO_TAKES_INPUT,
     SWITCH("no-review", on_no_review, N_("Ignore the review saved beside the recording"))},
};

static gboolean take_operands(IsoCall *call, const IsoCliCommand *command, char **rest,
                              GError **error)
{
    call->operands = rest + (g_strcmp0(rest[0], "--") == 0);
    call->operand_count = (int)g_strv_length(call->operands);
    if (call->operand_count < command->min_operands ||
        (command->max_operands >= 0 && call->operand_count > command->max_operands))
        return iso_cli_wrong_call(error, _("%s takes: %s"), command->name, command->operands);
    if (command->shared & ISO_TAKES_OUTPUT && !call->output)
        return iso_cli_wrong_call(error, _("%s needs -o OUT"), command->name);
    IsoSpan range = call->export.range;
    if (range.end_us != 0 && range.end_us <= range.start_us)
        return iso_cli_wrong_call(error, _("--to must be later than --from"));
    return TRUE;
}

gboolean iso_call_parse(IsoCall *call, const IsoCliCommand *command, char ***arguments,
                        GError **error)
{
    call->beats = ISO_BEAT_SOURCE_DEFAULT;
    GOptionGroup *group = g_option_group_new("", "", "", call, NULL);
    g_option_group_set_translation_domain(group, GETTEXT_PACKAGE);
    if (command->options)
        g_option_group_add_entries(group, command->options);
    for (gsize i = 0; i < G_N_ELEMENTS(SHARED); i++)
        if (command->shared & SHARED[i].set)
            g_option_group_add_entries(group, (GOptionEntry[]){SHARED[i].entry, {NULL}});

    g_autoptr(GOptionContext) context = g_option_context_new(command->operands);
    g_option_context_set_summary(context, _(command->summary));
    g_option_context_set_main_group(context, group);
    return g_option_context_parse_strv(context, arguments, error) &&
           take_operands(call, command, *arguments + 1, error);
}
