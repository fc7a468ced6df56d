#include "analysis/beats/classify.h"

#include "analysis/beats/pacing.h"
#include "analysis/beats/traits.h"
#include "record/beat.h"

enum {
    NORMAL,
    SUPRAVENTRICULAR,
    VENTRICULAR,
    FUSION,
};

/* Beats of one shape have one origin: so much of a beat's odds of being ventricular are those of
 * its whole cluster. */
#define CLUSTER_SHARE 0.5F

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
    return own.of[SUPRAVENTRICULAR] > own.of[NORMAL] ? ISO_BEAT_SUPRAVENTRICULAR : ISO_BEAT_NORMAL;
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
    float ventricular[ISO_MAX_CLUSTERS] = {0};
    for (int i = 0; i < clusters->count; i++) {
        int cluster = clusters->members[i].cluster;
        ventricular[cluster] += shares[i].of[VENTRICULAR] / clusters->means[cluster]->count;
    }
    for (int i = 0; i < clusters->count; i++) {
        IsoMember *member = &clusters->members[i];
        IsoTime time_us = iso_excerpt_time_at(clusters->envelope->excerpt, member->tick);
        member->label = choose_label(shares[i], ventricular[member->cluster]);
        /* In noise an odd shape or an odd interval is no evidence of ectopy. */
        if (paced[member->cluster] || (member->label != ISO_BEAT_NORMAL &&
                                       iso_spans_overlap(unreadable, time_us, time_us + 1)))
            member->label = ISO_BEAT_UNKNOWN;
    }
    return TRUE;
}
