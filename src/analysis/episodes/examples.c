#include "analysis/episodes/examples.h"

static const guint worst_shown[ISO_EPISODE_KIND_COUNT] = {
    [ISO_EPISODE_PAUSE] = 3,
    [ISO_EPISODE_NO_BEATS] = 3,
    [ISO_EPISODE_VENTRICULAR_RUN] = 3,
    [ISO_EPISODE_AF] = 2,
    [ISO_EPISODE_FLUTTER] = 2,
    [ISO_EPISODE_SUPRAVENTRICULAR_RUN] = 2,
    [ISO_EPISODE_BRADYCARDIA] = 1,
    [ISO_EPISODE_TACHYCARDIA] = 1,
    [ISO_EPISODE_COUPLET] = 1,
    [ISO_EPISODE_BIGEMINY] = 1,
    [ISO_EPISODE_TRIGEMINY] = 1,
    [ISO_EPISODE_SLOWEST] = 1,
    [ISO_EPISODE_FASTEST] = 1,
    /* Ventricular fibrillation and a very long asystole can both read as noise. */
    [ISO_EPISODE_NOISE] = 1,
};

static void add_once(GArray *examples, const IsoEpisode *episode)
{
    for (guint i = 0; i < examples->len; i++) {
        const IsoEpisode *other = &g_array_index(examples, IsoEpisode, i);
        if (other->kind == episode->kind && other->span.start_us == episode->span.start_us)
            return;
    }
    g_array_append_vals(examples, episode, 1);
}

static double get_rate_bpm(const IsoEpisode *episode)
{
    return isnan(episode->rate_bpm) ? 0 : episode->rate_bpm;
}

static double get_duration_s(const IsoEpisode *episode)
{
    return iso_time_to_s(iso_episode_duration_us(episode));
}

static void add_highest(GArray *examples, const GArray *episodes,
                        double (*measure)(const IsoEpisode *episode))
{
    const IsoEpisode *highest = NULL;
    for (guint i = 0; i < episodes->len; i++) {
        const IsoEpisode *episode = &g_array_index(episodes, IsoEpisode, i);
        if (!highest || measure(episode) > measure(highest))
            highest = episode;
    }
    if (highest)
        add_once(examples, highest);
}

/* A regular narrow tachycardia of many minutes has normal beats, so this kind is all that lists it.
 * The fast rates of runs and of fibrillation, which have their own strips, must not hide it. */
static void drop_explained(const IsoHolter *holter, GArray *tachycardias)
{
    static const IsoEpisodeKind causes[] = {ISO_EPISODE_VENTRICULAR_RUN, ISO_EPISODE_AF,
                                            ISO_EPISODE_FLUTTER, ISO_EPISODE_SUPRAVENTRICULAR_RUN};

    for (gsize k = 0; k < G_N_ELEMENTS(causes); k++) {
        g_autoptr(GArray) spans = iso_episodes_list_spans(holter->episodes, causes[k]);
        for (guint i = tachycardias->len; i-- > 0;) {
            if (iso_episode_is_mostly_within(&g_array_index(tachycardias, IsoEpisode, i), spans))
                g_array_remove_index_fast(tachycardias, i);
        }
    }
}

GArray *iso_holter_choose_examples(const IsoHolter *holter)
{
    GArray *examples = g_array_new(FALSE, FALSE, sizeof(IsoEpisode));

    for (IsoEpisodeKind kind = 0; kind < ISO_EPISODE_KIND_COUNT; kind++) {
        g_autoptr(GArray) episodes = iso_holter_list_worst(holter, kind, G_MAXUINT);
        g_array_append_vals(examples, episodes->data, MIN(episodes->len, worst_shown[kind]));

        if (kind == ISO_EPISODE_TACHYCARDIA) {
            drop_explained(holter, episodes);
            add_highest(examples, episodes, get_rate_bpm);
            add_highest(examples, episodes, get_duration_s);
        } else if (kind == ISO_EPISODE_VENTRICULAR_RUN ||
                   kind == ISO_EPISODE_SUPRAVENTRICULAR_RUN) {
            /* Long runs of an escape rhythm must not hide a short, fast one. */
            add_highest(examples, episodes, get_rate_bpm);
        }
    }
    return examples;
}
