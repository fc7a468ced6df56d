#include "analysis/beats/classify.h"

#include "analysis/beats/pacing.h"
#include "analysis/beats/traits.h"
#include "analysis/beats/width.h"
#include "record/beat.h"

enum {
    NORMAL,
    SUPRAVENTRICULAR,
    VENTRICULAR,
    FUSION,
};

/* Beats of one shape have one origin: so much of a beat's odds of being ventricular are those of
 * its whole cluster. */
#define CLUSTER_SHARE 0.6F
/* A larger cluster closer than this has a say too, as at most so many beats. */
#define KIN_DISTANCE 0.2F
#define KIN_BEATS 8
/* An S beat comes earlier than this share of the longest interval in sight. Without a slower
 * rhythm to compare with, a tachycardia cannot be called ectopic. */
#define EARLY_SHARE 0.88F
/* Above 188 a minute the networks call nearly any shape ventricular, having seen no infants. Of
 * the V clusters in the training records, about one in twenty is narrower than this. */
#define VERY_FAST_TICKS 32
#define NARROW_SLOWNESS 1.6F
/* The log odds that a beat in noise needs to be called normal. */
#define CLEAR_SCORE 3
/* Half the width of a broad complex. */
#define QRS_REACH_TICKS 7

typedef struct {
    float of[ISO_LEARNED_CLASSES];
} Shares;

static Shares *ask_committee(const IsoClusters *clusters, const IsoBeatModel *model)
{
    g_autofree float *traits = iso_traits_describe(clusters);
    g_autofree float *scores = g_new(float, clusters->count *ISO_LEARNED_CLASSES);
    Shares *shares = g_new0(Shares, clusters->count);
    for (int member = 0; member < ISO_COMMITTEE_SIZE; member++) {
        iso_perceptron_run(&model->committee[member], traits, clusters->count, scores);
        for (int i = 0; i < clusters->count; i++)
            for (int k = 0; k < ISO_LEARNED_CLASSES; k++)
                shares[i].of[k] += scores[i * ISO_LEARNED_CLASSES + k] / ISO_COMMITTEE_SIZE;
    }
    for (int i = 0; i < clusters->count; i++)
        iso_softmax(shares[i].of, ISO_LEARNED_CLASSES);
    return shares;
}

static char choose_conducted_label(Shares own)
{
    return own.of[SUPRAVENTRICULAR] > own.of[NORMAL] ? ISO_BEAT_SUPRAVENTRICULAR : ISO_BEAT_NORMAL;
}

static char choose_label(Shares own, float cluster_ventricular)
{
    float ventricular =
        own.of[VENTRICULAR] + CLUSTER_SHARE * (cluster_ventricular - own.of[VENTRICULAR]);
    float conducted = own.of[NORMAL] + own.of[SUPRAVENTRICULAR];
    float rest = (1 - ventricular) / (conducted + own.of[FUSION] + 1e-12F);
    if (ventricular > rest * MAX(conducted, own.of[FUSION]))
        return ISO_BEAT_VENTRICULAR;
    if (own.of[FUSION] > conducted)
        return ISO_BEAT_FUSION;
    return choose_conducted_label(own);
}

/* For each cluster, the mean share of V among its beats and those of clusters like it. */
static void pool_ventricular(const IsoClusters *clusters, const Shares *shares, float *pooled)
{
    float sums[ISO_MAX_CLUSTERS] = {0};
    for (int i = 0; i < clusters->count; i++)
        sums[clusters->members[i].cluster] += shares[i].of[VENTRICULAR];
    for (int own = 0; own < clusters->cluster_count; own++) {
        float sum = sums[own];
        float count = clusters->means[own]->count;
        for (int other = 0; other < clusters->cluster_count; other++) {
            float size = clusters->means[other]->count;
            if (size <= clusters->means[own]->count)
                continue;
            float kinship = MAX(0, 1 - iso_clusters_distance(clusters, own, other) / KIN_DISTANCE);
            float weight = kinship * MIN(1, KIN_BEATS / size);
            sum += weight * sums[other];
            count += weight * size;
        }
        pooled[own] = sum / count;
    }
}

/* In noise, or cut by an end of the record, an odd beat is no evidence of ectopy. */
static gboolean is_obscured(const IsoExcerpt *excerpt, const IsoMember *member,
                            const GArray *unreadable)
{
    int from = member->tick - QRS_REACH_TICKS;
    int to = member->tick + QRS_REACH_TICKS;
    gboolean normal = member->label == ISO_BEAT_NORMAL;
    if (normal && member->score > CLEAR_SCORE)
        return FALSE;
    return (!normal && (from < 0 || to >= excerpt->length)) ||
           iso_spans_overlap(unreadable, iso_excerpt_time_at(excerpt, from),
                             iso_excerpt_time_at(excerpt, to));
}

static float interval_before(const IsoClusters *clusters, int member)
{
    return member > 0 ? clusters->members[member].centre - clusters->members[member - 1].centre : 0;
}

static gboolean is_mostly_very_fast(const IsoClusters *clusters)
{
    int fast = 0;
    for (int i = 1; i < clusters->count; i++)
        fast += interval_before(clusters, i) < VERY_FAST_TICKS;
    return 2 * fast > clusters->count;
}

static gboolean is_narrow(const IsoMeanShape *mean)
{
    return iso_width_measure(iso_mean_shape_view(mean)).slowness < NARROW_SLOWNESS;
}

gboolean iso_classify(IsoClusters *clusters, const GArray *unreadable, const IsoBeatModel *model,
                      GError **error)
{
    if (clusters->count == 0)
        return TRUE;
    gboolean paced[ISO_MAX_CLUSTERS];
    if (!iso_pacing_find(clusters, paced, error))
        return FALSE;

    g_autofree Shares *shares = ask_committee(clusters, model);
    float ventricular[ISO_MAX_CLUSTERS];
    pool_ventricular(clusters, shares, ventricular);
    gboolean very_fast = is_mostly_very_fast(clusters);
    float longest = 0;
    for (int i = 0; i < clusters->count; i++)
        longest = MAX(longest, interval_before(clusters, i));

    for (int i = 0; i < clusters->count; i++) {
        IsoMember *member = &clusters->members[i];
        member->label = choose_label(shares[i], ventricular[member->cluster]);
        if (member->label == ISO_BEAT_VENTRICULAR && very_fast &&
            is_narrow(clusters->means[member->cluster]))
            member->label = choose_conducted_label(shares[i]);
        gboolean early = i > 0 && interval_before(clusters, i) < EARLY_SHARE * longest;
        if (member->label == ISO_BEAT_SUPRAVENTRICULAR && !early)
            member->label = ISO_BEAT_NORMAL;
        if (paced[member->cluster] || is_obscured(clusters->envelope->excerpt, member, unreadable))
            member->label = ISO_BEAT_UNKNOWN;
    }
    return TRUE;
}
