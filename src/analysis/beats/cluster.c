#include "analysis/beats/cluster.h"

#include "analysis/beats/numbers.h"
#include "analysis/beats/vector.h"

enum {
    /* The baseline is the mean of 210 ms, which leaves little of P, T or wander. */
    BASELINE_REACH = 10,
    CENTRE_REACH = 10,
    WINDOW_TICKS = 64,
    MIDDLE = WINDOW_TICKS / 2,
};

/* A beat further than this from every cluster opens a new one. */
#define SAME_DISTANCE 0.07F
/* So close that no other cluster need be tried. */
#define SURE_DISTANCE 0.025F

ISO_VECTORISED static void remove_baseline(const float *restrict values, float gain,
                                           float *restrict out)
{
    for (int i = 0; i < WINDOW_TICKS; i++) {
        float sum = 0;
#pragma GCC unroll 32
        for (int k = -BASELINE_REACH; k <= BASELINE_REACH; k++)
            sum += values[i + k];
        out[i] = (values[i] - sum * (1.0F / (2 * BASELINE_REACH + 1))) * gain;
    }
}

/* The middle of the complex's energy moves less from beat to beat than any one of its peaks. */
static int find_centre(const float *window, const float *weights, int lead_count)
{
    float energies[WINDOW_TICKS] = {0};
    for (int lead = 0; lead < lead_count; lead++, window += WINDOW_TICKS)
        for (int i = 0; i < WINDOW_TICKS; i++)
            energies[i] += weights[lead] * window[i] * window[i];
    float total = 1e-20F;
    float moment = 0;
    for (int k = -CENTRE_REACH; k <= CENTRE_REACH; k++) {
        total += energies[MIDDLE + k];
        moment += (float)k * energies[MIDDLE + k];
    }
    return (int)(MIDDLE + moment / total + 0.5F);
}

/* Joins the nearest cluster or opens one. Returns the lag that lines the shape up with it. */
static float assign(IsoClusters *self, IsoShapeView shape, int likely, IsoMember *member)
{
    float best_lag = 0;
    member->misfit = G_MAXFLOAT;
    for (int i = 0; i < self->cluster_count && member->misfit > SURE_DISTANCE; i++) {
        int cluster = (likely + i) % self->cluster_count;
        float lag;
        float distance = iso_shape_align(shape, iso_mean_shape_view(self->means[cluster]), &lag);
        /* A cluster of one is mostly noise, and must not draw beats from a settled one. */
        distance += SURE_DISTANCE / 2 / self->means[cluster]->count;
        if (distance < member->misfit) {
            member->misfit = distance;
            member->cluster = cluster;
            best_lag = lag;
        }
    }
    if (member->misfit <= SAME_DISTANCE || self->cluster_count == ISO_MAX_CLUSTERS)
        return best_lag;
    member->cluster = self->cluster_count++;
    self->means[member->cluster] = iso_mean_shape_new(self->lead_count);
    return 0;
}

static void add_member(IsoClusters *self, int index, int likely)
{
    IsoMember *member = &self->members[index];
    float *weights = self->weights + index * self->lead_count;
    float window[ISO_MAX_LEADS * WINDOW_TICKS];
    for (int lead = 0; lead < self->lead_count; lead++) {
        const IsoExcerptLead *source = &self->envelope->excerpt->leads[lead];
        const IsoLeadState *state = iso_envelope_state_at(self->envelope, lead, member->tick);
        weights[lead] = source->lost[member->tick] ? 0 : state->weight;
        remove_baseline(source->values + member->tick - MIDDLE, self->gains[lead],
                        window + lead * WINDOW_TICKS);
    }

    int centre = find_centre(window, weights, self->lead_count);
    IsoShapeView shape = {window + centre - ISO_SHAPE_TICKS / 2, weights, WINDOW_TICKS,
                          self->lead_count};
    float place = (float)centre + assign(self, shape, likely, member);
    member->centre = (float)(member->tick - MIDDLE) + place;
    for (int lead = 0; lead < self->lead_count; lead++)
        iso_interpolate(window + lead * WINDOW_TICKS - ISO_SHAPE_STRIDE / 2, place,
                        ISO_SHAPE_STRIDE,
                        self->shapes + (index * self->lead_count + lead) * ISO_SHAPE_STRIDE);
    iso_mean_shape_add(self->means[member->cluster], iso_clusters_shape_of(self, index), 1);
}

static float find_gain(const IsoEnvelope *envelope, int lead)
{
    float levels[64];
    int count = MIN(envelope->block_count, (int)G_N_ELEMENTS(levels));
    for (int i = 0; i < count; i++)
        levels[i] = envelope->leads[lead].blocks[i * envelope->block_count / count].level;
    return 1 / iso_quantile(levels, count, 0.5F);
}

IsoClusters *iso_clusters_new(const IsoEnvelope *envelope, const GArray *beats)
{
    IsoClusters *self = g_new0(IsoClusters, 1);
    self->envelope = envelope;
    self->lead_count = envelope->excerpt->lead_count;
    self->count = (int)beats->len;
    self->members = g_new0(IsoMember, self->count);
    self->weights = g_new(float, self->count * self->lead_count);
    self->shapes = g_new(float, self->count * self->lead_count * ISO_SHAPE_STRIDE);
    for (int lead = 0; lead < self->lead_count; lead++)
        self->gains[lead] = find_gain(envelope, lead);

    int largest = 0;
    for (int i = 0; i < self->count; i++) {
        const IsoCandidate *beat = &g_array_index(beats, IsoCandidate, i);
        self->members[i] = (IsoMember){.tick = beat->tick, .score = beat->score};
        add_member(self, i, largest);
        if (self->means[self->members[i].cluster]->count > self->means[largest]->count)
            largest = self->members[i].cluster;
    }
    for (int i = 0; i < self->count; i++) {
        IsoShapeView mean = iso_mean_shape_view(self->means[self->members[i].cluster]);
        self->members[i].misfit = iso_shape_distance(iso_clusters_shape_of(self, i), mean);
    }
    return self;
}

void iso_clusters_free(IsoClusters *clusters)
{
    for (int i = 0; i < clusters->cluster_count; i++)
        g_free(clusters->means[i]);
    g_free(clusters->members);
    g_free(clusters->weights);
    g_free(clusters->shapes);
    g_free(clusters);
}

float iso_clusters_distance(const IsoClusters *clusters, int a, int b)
{
    float lag;
    return iso_shape_align(iso_mean_shape_view(clusters->means[a]),
                           iso_mean_shape_view(clusters->means[b]), &lag);
}
