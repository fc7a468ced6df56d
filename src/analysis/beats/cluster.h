/* The beats of one excerpt, aligned and grouped by the shape of their QRS. */
#pragma once

#include "analysis/beats/candidate.h"
#include "analysis/beats/shape.h"

#define ISO_MAX_CLUSTERS 48

typedef struct {
    int tick;     /* where it was detected */
    float centre; /* the tick that lines it up with its cluster */
    float score;
    float misfit; /* the distance from its cluster */
    int cluster;
    char label; /* IsoBeatClass */
} IsoMember;

typedef struct {
    const IsoEnvelope *envelope;
    int lead_count;
    float gains[ISO_MAX_LEADS]; /* bring each lead's usual beat to one size */
    int count;
    IsoMember *members;
    float *weights; /* for each member, one for each lead */
    float *shapes;  /* for each member, ISO_SHAPE_STRIDE for each lead */
    int cluster_count;
    IsoMeanShape *means[ISO_MAX_CLUSTERS];
} IsoClusters;

/* `beats` holds IsoCandidates. The envelope must outlive the result. */
IsoClusters *iso_clusters_new(const IsoEnvelope *envelope, const GArray *beats);
void iso_clusters_free(IsoClusters *clusters);

/* Between the mean shapes of two clusters, lined up. */
float iso_clusters_distance(const IsoClusters *clusters, int a, int b);

static inline IsoShapeView iso_clusters_shape_of(const IsoClusters *clusters, int member)
{
    int first = member * clusters->lead_count;
    return (IsoShapeView){clusters->shapes + first * ISO_SHAPE_STRIDE + ISO_SHAPE_SLACK,
                          clusters->weights + first, ISO_SHAPE_STRIDE, clusters->lead_count};
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoClusters, iso_clusters_free)
