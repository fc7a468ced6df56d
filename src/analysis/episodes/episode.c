#include "analysis/episodes/episode.h"

#include <glib/gi18n.h>

#include "analysis/episodes/rr-series.h"

static const struct {
    const char *key;
    const char *name;
} kinds[ISO_EPISODE_KIND_COUNT] = {
    [ISO_EPISODE_PAUSE] = {"pause", N_("Pause")},
    [ISO_EPISODE_NO_BEATS] = {"no_beats", N_("No beats")},
    [ISO_EPISODE_VENTRICULAR_RUN] = {"ventricular_run", N_("Ventricular run")},
    [ISO_EPISODE_AF] = {"af", N_("Atrial fibrillation")},
    [ISO_EPISODE_FLUTTER] = {"atrial_flutter", N_("Marked atrial flutter")},
    [ISO_EPISODE_SUPRAVENTRICULAR_RUN] = {"supraventricular_run", N_("Supraventricular run")},
    [ISO_EPISODE_BRADYCARDIA] = {"bradycardia", N_("Bradycardia")},
    [ISO_EPISODE_TACHYCARDIA] = {"tachycardia", N_("Tachycardia")},
    [ISO_EPISODE_COUPLET] = {"couplet", N_("Ventricular couplet")},
    [ISO_EPISODE_BIGEMINY] = {"bigeminy", N_("Bigeminy")},
    [ISO_EPISODE_TRIGEMINY] = {"trigeminy", N_("Trigeminy")},
    [ISO_EPISODE_SLOWEST] = {"slowest", N_("Slowest rate")},
    [ISO_EPISODE_FASTEST] = {"fastest", N_("Fastest rate")},
    [ISO_EPISODE_NOISE] = {"noise", N_("Noise")},
};

static const IsoLimitInfo limits[ISO_LIMIT_COUNT] = {
    [ISO_LIMIT_PAUSE_S] = {"pause", N_("Shortest pause (s)"), 2, 1, 10, 1},
    [ISO_LIMIT_BRADYCARDIA_BPM] = {"bradycardia", N_("Bradycardia below (bpm)"), 50, 20, 120, 0},
    [ISO_LIMIT_TACHYCARDIA_BPM] = {"tachycardia", N_("Tachycardia above (bpm)"), 120, 80, 300, 0},
    [ISO_LIMIT_SUSTAINED_S] = {"sustained", N_("Shortest bradycardia or tachycardia (s)"), 15, 3,
                               600, 0},
    [ISO_LIMIT_RUN_BEATS] = {"run", N_("Fewest beats in a run"), 3, 3, 100, 0},
    [ISO_LIMIT_AF_S] = {"af", N_("Shortest atrial fibrillation (s)"), 30, 5, 3600, 0},
};

const IsoLimitInfo *iso_limit_info(IsoLimit limit)
{
    return &limits[limit];
}

IsoLimits iso_limits_standard(void)
{
    IsoLimits standard;
    for (int limit = 0; limit < ISO_LIMIT_COUNT; limit++)
        standard.values[limit] = limits[limit].standard;
    return standard;
}

const char *iso_episode_kind_key(IsoEpisodeKind kind)
{
    return kinds[kind].key;
}

const char *iso_episode_kind_label(IsoEpisodeKind kind)
{
    return kinds[kind].name;
}

const char *iso_episode_kind_name(IsoEpisodeKind kind)
{
    return _(kinds[kind].name);
}

const char *iso_verdict_name(IsoVerdict verdict)
{
    static const char *const names[] = {N_("Unconfirmed"), N_("Accepted"), N_("Rejected")};
    return _(names[verdict]);
}

const char *iso_verdict_key(IsoVerdict verdict)
{
    static const char *const keys[] = {"unconfirmed", "accepted", "rejected"};
    return keys[verdict];
}

void iso_episodes_add(GArray *episodes, IsoEpisodeKind kind, IsoTime start_us, IsoTime end_us)
{
    IsoEpisode episode = {.span = {start_us, end_us}, .kind = kind, .origin = ISO_ORIGIN_ANALYSIS};
    g_array_append_val(episodes, episode);
}

GArray *iso_episodes_list_spans(const GArray *episodes, IsoEpisodeKind kind)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(IsoSpan));
    for (guint i = 0; i < episodes->len; i++) {
        const IsoEpisode *episode = &g_array_index(episodes, IsoEpisode, i);
        if (episode->kind == kind && episode->verdict != ISO_VERDICT_REJECTED)
            g_array_append_val(spans, episode->span);
    }
    iso_spans_normalise(spans);
    return spans;
}

gboolean iso_episode_is_mostly_within(const IsoEpisode *episode, const GArray *spans)
{
    return 2 * iso_spans_cover_us(spans, episode->span) > iso_episode_duration_us(episode);
}

static double severity(const IsoEpisode *episode)
{
    /* Above any rate, so that the rate only parts runs of one length. */
    const double per_beat = 1000;
    double rate_bpm = isnan(episode->rate_bpm) ? 0 : episode->rate_bpm;

    switch (episode->kind) {
    case ISO_EPISODE_VENTRICULAR_RUN:
    case ISO_EPISODE_SUPRAVENTRICULAR_RUN:
        return episode->beats * per_beat + rate_bpm;
    case ISO_EPISODE_BRADYCARDIA:
    case ISO_EPISODE_SLOWEST:
        return -rate_bpm;
    case ISO_EPISODE_TACHYCARDIA:
    case ISO_EPISODE_FASTEST:
    case ISO_EPISODE_COUPLET:
        return rate_bpm;
    default:
        return (double)iso_episode_duration_us(episode);
    }
}

int iso_episode_compare_severity(const IsoEpisode *a, const IsoEpisode *b)
{
    double difference = severity(b) - severity(a);
    return (difference > 0) - (difference < 0);
}
