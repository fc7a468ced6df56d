#include "analysis/beats/pacing.h"

#include "analysis/beats/numbers.h"

enum {
    /* Ticks around the middle of a complex that are searched. */
    BEFORE = 17,
    AFTER = 12,
    SPAN = BEFORE + AFTER,
    /* A spike and its ringing are over in this time. */
    SPIKE_TICKS = 2,
    SAMPLED_BEATS = 3,
    RARE_ONE_IN = 80,
};

/* A slower recorder filters spikes away. */
#define MIN_RATE_HZ 200
/* Bends are second differences over this time, about the width of a recorded spike. */
#define BEND_S 0.003

/* For each tick, the square of the sharpest bend, in heights of the usual beat. */
typedef struct {
    float bends[SPAN];
    float weight;
} Profile;

typedef struct {
    float height;      /* of the sharpest bend, which is taken for the spike */
    float over_rest;   /* against the sharpest bend after it */
    float over_noise;  /* against the quiet ticks */
    float later_share; /* of the complex's energy that follows it */
    int lead_ticks;    /* from it to the middle of the complex */
    float beats;
} Evidence;

/* Any one row suffices. The sharp R wave of a right bundle branch block meets none. */
static const Evidence enough[] = {
    {0.36F, 4.0F, 5, 0.5F, 0, 1}, /* a plain spike */
    {0.25F, 1.9F, 5, 0.7F, 6, 3}, /* one that the recorder has blunted, before a wide complex */
    {1.00F, 1.0F, 8, 0.7F, 6, 3}, /* the steps that a recorder leaves where it cut a spike out */
};

static gboolean add_lead(const IsoClusters *clusters, int member, int lead, Profile *profile,
                         GError **error)
{
    const IsoExcerpt *excerpt = clusters->envelope->excerpt;
    const IsoChannel *channel = excerpt->channels->pdata[lead];
    float weight = iso_clusters_shape_of(clusters, member).weights[lead];
    if (channel->rate_hz < MIN_RATE_HZ || weight == 0)
        return TRUE;
    double step = channel->rate_hz / ISO_TICKS_PER_S;
    int lag = (int)lround(BEND_S * channel->rate_hz);
    int count = (int)(SPAN * step) + 2 * lag;
    IsoTime start_us =
        iso_excerpt_time_at(excerpt, clusters->members[member].centre - BEFORE - 0.5);
    g_autofree gint32 *raw = g_new(gint32, count);
    if (!iso_channel_read(channel, iso_channel_sample_at(channel, start_us) - lag, count, raw,
                          error))
        return FALSE;
    for (int i = 0; i < count; i++)
        if (raw[i] == ISO_SAMPLE_INVALID)
            return TRUE;

    for (int tick = 0; tick < SPAN; tick++) {
        double sharpest = 0;
        for (int i = (int)(tick * step); i < (int)((tick + 1) * step); i++) {
            double bend = fabs(2.0 * raw[i + lag] - raw[i] - raw[i + 2 * lag]);
            sharpest = MAX(sharpest, bend);
        }
        float height = (float)sharpest * clusters->gains[lead];
        profile->bends[tick] += weight * height * height;
    }
    profile->weight += weight;
    return TRUE;
}

static gboolean is_paced(const Profile *profile, const IsoMeanShape *mean)
{
    int spike = 0;
    for (int tick = 0; tick < SPAN; tick++)
        spike = profile->bends[tick] > profile->bends[spike] ? tick : spike;
    float rest = 0;
    for (int tick = spike + SPIKE_TICKS + 1; tick < SPAN; tick++)
        rest = MAX(rest, profile->bends[tick]);

    float total = 0;
    float later = 0;
    for (int lead = 0; lead < mean->lead_count; lead++) {
        for (int i = 0; i < ISO_SHAPE_STRIDE; i++) {
            float value = mean->values[lead * ISO_SHAPE_STRIDE + i];
            float energy = mean->weights[lead] * value * value;
            total += energy;
            later += i - ISO_SHAPE_STRIDE / 2 > spike - BEFORE + SPIKE_TICKS ? energy : 0;
        }
    }
    Evidence found = {
        .height = sqrtf(profile->bends[spike] / profile->weight),
        .over_rest = sqrtf(profile->bends[spike] / (rest + 1e-20F)),
        .over_noise =
            sqrtf(profile->bends[spike] / (iso_quantile(profile->bends, SPAN, 0.25F) + 1e-20F)),
        .later_share = later / (total + 1e-20F),
        .lead_ticks = BEFORE - spike,
        .beats = mean->count,
    };
    for (gsize i = 0; i < G_N_ELEMENTS(enough); i++) {
        const Evidence *least = &enough[i];
        if (found.height >= least->height && found.over_rest >= least->over_rest &&
            found.over_noise >= least->over_noise && found.later_share >= least->later_share &&
            found.lead_ticks >= least->lead_ticks && found.beats >= least->beats)
            return TRUE;
    }
    return FALSE;
}

/* Judges either the rare clusters or the others. */
static gboolean judge(const IsoClusters *clusters, gboolean rare, gboolean *paced, GError **error)
{
    Profile profiles[ISO_MAX_CLUSTERS] = {0};
    int seen[ISO_MAX_CLUSTERS] = {0};
    for (int i = 0; i < clusters->count; i++) {
        int cluster = clusters->members[i].cluster;
        int size = (int)clusters->means[cluster]->count;
        int spacing = (size + SAMPLED_BEATS - 1) / SAMPLED_BEATS;
        if ((size * RARE_ONE_IN < clusters->count) != rare ||
            seen[cluster]++ % spacing != spacing / 2)
            continue;
        for (int lead = 0; lead < clusters->lead_count; lead++)
            if (!add_lead(clusters, i, lead, &profiles[cluster], error))
                return FALSE;
    }
    for (int cluster = 0; cluster < clusters->cluster_count; cluster++)
        if (profiles[cluster].weight > 0)
            paced[cluster] = is_paced(&profiles[cluster], clusters->means[cluster]);
    return TRUE;
}

gboolean iso_pacing_find(const IsoClusters *clusters, gboolean paced[ISO_MAX_CLUSTERS],
                         GError **error)
{
    memset(paced, 0, ISO_MAX_CLUSTERS * sizeof *paced);
    if (!judge(clusters, FALSE, paced, error))
        return FALSE;
    /* Without other signs of a pacemaker, a spike on a rare shape is more likely noise. */
    for (int cluster = 0; cluster < clusters->cluster_count; cluster++)
        if (paced[cluster])
            return judge(clusters, TRUE, paced, error);
    return TRUE;
}
