#include <glib/gi18n.h>

#include "analysis/episodes/tally.h"
#include "base/text.h"
#include "cli/command.h"

enum {
    TIME_DECIMALS = 3,
    RATE_DECIMALS = 1
};

static char *limit_texts[ISO_LIMIT_COUNT];

static const GOptionEntry options[] = {
    {"pause", 0, 0, G_OPTION_ARG_STRING, &limit_texts[ISO_LIMIT_PAUSE_S],
     N_("Shortest pause (default 2)"), N_("SECONDS")},
    {"bradycardia", 0, 0, G_OPTION_ARG_STRING, &limit_texts[ISO_LIMIT_BRADYCARDIA_BPM],
     N_("Bradycardia below this rate (default 50)"), N_("BPM")},
    {"tachycardia", 0, 0, G_OPTION_ARG_STRING, &limit_texts[ISO_LIMIT_TACHYCARDIA_BPM],
     N_("Tachycardia above this rate (default 120)"), N_("BPM")},
    {"sustained", 0, 0, G_OPTION_ARG_STRING, &limit_texts[ISO_LIMIT_SUSTAINED_S],
     N_("Shortest bradycardia or tachycardia (default 15)"), N_("SECONDS")},
    {"run", 0, 0, G_OPTION_ARG_STRING, &limit_texts[ISO_LIMIT_RUN_BEATS],
     N_("Fewest beats in a run (default 3)"), N_("BEATS")},
    {"af", 0, 0, G_OPTION_ARG_STRING, &limit_texts[ISO_LIMIT_AF_S],
     N_("Shortest atrial fibrillation (default 30)"), N_("SECONDS")},
    {NULL},
};

static gboolean parse_limits(IsoLimits *limits, GError **error)
{
    *limits = iso_limits_standard();
    for (IsoLimit limit = 0; limit < ISO_LIMIT_COUNT; limit++) {
        const IsoLimitInfo *info = iso_limit_info(limit);
        double *value = &limits->values[limit];
        if (limit_texts[limit] && (!iso_parse_number(limit_texts[limit], value) ||
                                   *value < info->minimum || *value > info->maximum))
            return iso_cli_wrong_call(error, _("--%s takes a number from %g to %g"), info->key,
                                      info->minimum, info->maximum);
    }
    return TRUE;
}

static char *format_csv(const IsoHolter *holter)
{
    GString *out = g_string_new("kind,start_s,end_s\n");

    for (guint i = 0; i < holter->episodes->len; i++) {
        const IsoEpisode *episode = &g_array_index(holter->episodes, IsoEpisode, i);
        if (episode->verdict == ISO_VERDICT_REJECTED)
            continue;
        g_string_append(out, iso_episode_kind_key(episode->kind));
        g_string_append_c(out, ',');
        iso_append_fixed(out, iso_time_to_s(episode->span.start_us), TIME_DECIMALS);
        g_string_append_c(out, ',');
        iso_append_fixed(out, iso_time_to_s(episode->span.end_us), TIME_DECIMALS);
        g_string_append_c(out, '\n');
    }
    return g_string_free(out, FALSE);
}

static void add_time(JsonBuilder *json, const char *key, IsoTime time_us)
{
    iso_json_add_number(json, key, iso_time_to_s(time_us), TIME_DECIMALS);
}

static void add_tally(JsonBuilder *json, const IsoTally *tally)
{
    json_builder_begin_object(json);
    add_time(json, "start_s", tally->span.start_us);
    add_time(json, "end_s", tally->span.end_us);
    add_time(json, "readable_s", tally->readable_us);
    iso_json_add_int(json, "beats", tally->beats);
    iso_json_add_int(json, "ventricular_beats", tally->ventricular);
    iso_json_add_int(json, "supraventricular_beats", tally->supraventricular);
    iso_json_add_int(json, "fusion_beats", tally->fusion);
    iso_json_add_int(json, "unknown_beats", tally->unknown);
    iso_json_add_number(json, "slowest_bpm", tally->slowest_bpm, RATE_DECIMALS);
    iso_json_add_number(json, "mean_bpm", tally->mean_bpm, RATE_DECIMALS);
    iso_json_add_number(json, "fastest_bpm", tally->fastest_bpm, RATE_DECIMALS);
    add_time(json, "af_s", tally->af_us);
    iso_json_add_number(json, "af_burden_percent", iso_tally_af_percent(tally), 2);

    iso_json_begin_object(json, "counts");
    for (IsoEpisodeKind kind = 0; kind < ISO_EPISODE_KIND_COUNT; kind++) {
        if (kind != ISO_EPISODE_SLOWEST && kind != ISO_EPISODE_FASTEST)
            iso_json_add_int(json, iso_episode_kind_key(kind), tally->episodes[kind]);
    }
    json_builder_end_object(json);
    json_builder_end_object(json);
}

static void add_episode(JsonBuilder *json, const IsoEpisode *episode)
{
    json_builder_begin_object(json);
    iso_json_add_text(json, "kind", iso_episode_kind_key(episode->kind));
    add_time(json, "start_s", episode->span.start_us);
    add_time(json, "end_s", episode->span.end_us);
    iso_json_add_int(json, "beats", episode->beats);
    iso_json_add_number(json, "rate_bpm", episode->rate_bpm, RATE_DECIMALS);
    iso_json_add_text(json, "verdict", iso_verdict_key(episode->verdict));
    json_builder_end_object(json);
}

static char *format_json(const IsoHolter *holter)
{
    g_autoptr(JsonBuilder) json = json_builder_new();
    g_autoptr(GArray) hours = iso_tally_hours(holter);
    IsoTally whole = iso_tally_whole(holter);

    json_builder_begin_object(json);
    json_builder_set_member_name(json, "summary");
    add_tally(json, &whole);

    iso_json_begin_array(json, "hours");
    for (guint i = 0; i < hours->len; i++)
        add_tally(json, &g_array_index(hours, IsoTally, i));
    json_builder_end_array(json);

    iso_json_begin_array(json, "episodes");
    for (guint i = 0; i < holter->episodes->len; i++)
        add_episode(json, &g_array_index(holter->episodes, IsoEpisode, i));
    json_builder_end_array(json);
    json_builder_end_object(json);
    return iso_json_to_text(json);
}

static gboolean run(const IsoCall *call, GError **error)
{
    IsoLimits limits;
    if (!parse_limits(&limits, error))
        return FALSE;

    g_autoptr(IsoRecord) record = iso_call_open(call, call->operands[0], error);
    g_auto(IsoRhythm) rhythm = {0};
    if (!record || !iso_study_get_rhythm(record, &call->beats, &rhythm, call->job, error))
        return FALSE;

    g_autoptr(IsoHolter) holter = iso_holter_new(record, &rhythm, &limits, NULL, call->job, error);
    if (!holter)
        return FALSE;

    g_autofree char *text = call->json ? format_json(holter) : format_csv(holter);
    iso_cli_print(text);
    return TRUE;
}

const IsoCliCommand iso_command_episodes = {
    .name = "episodes",
    .operands = "FILE",
    .summary = N_("List pauses, runs, atrial fibrillation and other episodes"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_BEATS | ISO_TAKES_JSON,
    .options = options,
    .run = run,
};
