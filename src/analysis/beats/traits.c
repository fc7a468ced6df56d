#include "analysis/beats/traits.h"

#include "analysis/beats/numbers.h"
#include "analysis/beats/timing.h"
#include "analysis/beats/width.h"

enum {
    /* Where the P window starts from the QRS onset, and the T window from its middle. */
    P_START = -27,
    T_START = 11,
    /* The usual beat is the mean of so many near ones, and is renewed for each group. */
    USUAL_COUNT = 24,
    GROUP_SIZE = 12,
};

/* Clusters this close to the dominant one are the same beat in another posture. */
#define FAMILY_DISTANCE 0.12F
/* Beats that come earlier than this do not shape the usual beat. */
#define ON_TIME (-0.04F)

typedef enum {
    PART_P,
    PART_QRS,
    PART_T,
    PART_COUNT,
} Part;

typedef struct {
    float earliness;
    float pause;
    float repeats; /* the share of its beats that follow one of their own */
    float jolt;
    float p_energy;
    float p_distance; /* of its mean P window from the dominant cluster's */
    float p_size;
    float p_coherence; /* how much of the P windows survives averaging */
    float distance;    /* from the dominant cluster */
    IsoWidth width;
} ClusterFacts;

/* A beat against the usual one. */
typedef struct {
    float distances[PART_COUNT];
    float sizes[PART_COUNT];
    float p_from_late; /* the distance of its P window from that of the late beats */
    float usual_p_from_late;
    float correlation; /* of the QRS, as a distance */
    float worst_lead;
    float best_lead;
} Deviation;

typedef struct {
    const IsoClusters *clusters;
    IsoTiming *timings;
    float *sides[PART_COUNT]; /* P and T windows, laid out like the clusters' shapes */
    ClusterFacts facts[ISO_MAX_CLUSTERS];
    IsoMeanShape *p_means[ISO_MAX_CLUSTERS];
    int dominant;
    int *regulars; /* members of the dominant family that came on time */
    int regular_count;
    Deviation *deviations;
} Comparison;

static IsoShapeView part_of(const Comparison *self, int member, Part part)
{
    IsoShapeView shape = iso_clusters_shape_of(self->clusters, member);
    shape.values = self->sides[part] + (shape.values - self->clusters->shapes);
    return shape;
}

static float find_top_weight(IsoShapeView shape)
{
    float top = 0;
    for (int lead = 0; lead < shape.lead_count; lead++)
        top = MAX(top, shape.weights[lead]);
    return top;
}

/* A cluster takes the onset of the largest one like it, so that their P windows agree. */
static void find_onsets(const IsoClusters *clusters, float *onsets)
{
    for (int own = 0; own < clusters->cluster_count; own++) {
        const IsoMeanShape *model = clusters->means[own];
        float shift = 0;
        for (int other = 0; other < clusters->cluster_count; other++) {
            float lag;
            if (clusters->means[other]->count > model->count &&
                iso_shape_align(iso_mean_shape_view(clusters->means[own]),
                                iso_mean_shape_view(clusters->means[other]),
                                &lag) < 2 * FAMILY_DISTANCE) {
                model = clusters->means[other];
                shift = lag;
            }
        }
        onsets[own] = iso_width_find_onset(iso_mean_shape_view(model)) + shift;
    }
}

static float *cut_sides(const IsoClusters *clusters, Part part)
{
    float onsets[ISO_MAX_CLUSTERS] = {0};
    if (part == PART_P)
        find_onsets(clusters, onsets);
    int start = part == PART_P ? P_START : T_START;
    float *sides = g_new0(float, clusters->count * clusters->lead_count * ISO_SHAPE_STRIDE);
    float *next = sides + ISO_SHAPE_SLACK;
    for (int i = 0; i < clusters->count; i++) {
        for (int lead = 0; lead < clusters->lead_count; lead++, next += ISO_SHAPE_STRIDE) {
            iso_interpolate(clusters->envelope->excerpt->leads[lead].values + start,
                            clusters->members[i].centre + onsets[clusters->members[i].cluster],
                            ISO_SHAPE_TICKS, next);
            iso_shape_level(next, clusters->gains[lead], part == PART_P);
        }
    }
    return sides;
}

static void gather_cluster_facts(Comparison *self)
{
    const IsoClusters *clusters = self->clusters;
    IsoMeanShape **p_means = self->p_means;
    for (int i = 0; i < clusters->count; i++) {
        int cluster = clusters->members[i].cluster;
        ClusterFacts *facts = &self->facts[cluster];
        float share = 1 / clusters->means[cluster]->count;
        IsoShapeView p = part_of(self, i, PART_P);
        facts->earliness += share * self->timings[i].earliness;
        facts->jolt += share * self->timings[i].jolt;
        facts->pause += share * self->timings[i].pause;
        facts->repeats += i > 0 && clusters->members[i - 1].cluster == cluster ? share : 0;
        facts->p_energy += share * iso_shape_energy(p);
        if (!p_means[cluster])
            p_means[cluster] = iso_mean_shape_new(clusters->lead_count);
        iso_mean_shape_add(p_means[cluster], p, 1);
    }
    for (int cluster = 0; cluster < clusters->cluster_count; cluster++) {
        ClusterFacts *facts = &self->facts[cluster];
        IsoShapeView p = iso_mean_shape_view(p_means[cluster]);
        facts->p_coherence = MIN(1, iso_shape_energy(p) / (facts->p_energy + 1e-12F));
        facts->width = iso_width_measure(iso_mean_shape_view(clusters->means[cluster]));
    }
}

/* The conducted beat is common, narrow, not early, and has a P wave. Counts alone would choose the
 * ectopic beat in half of all bigeminies. */
static float rate_dominance(const Comparison *self, int cluster)
{
    const IsoClusters *clusters = self->clusters;
    const ClusterFacts *facts = &self->facts[cluster];
    float size = clusters->means[cluster]->count;
    if (size * ISO_MAX_CLUSTERS < (float)clusters->count)
        return -G_MAXFLOAT;
    float family = size;
    for (int other = 0; other < clusters->cluster_count; other++)
        if (other != cluster && iso_clusters_distance(clusters, other, cluster) < FAMILY_DISTANCE)
            family += 0.7F * clusters->means[other]->count;
    return logf(family) -
           1.5F * logf((facts->width.slowness + 0.1F) * (facts->width.spread + 0.1F)) +
           12 * CLAMP(facts->earliness, -0.25F, 0.02F) +
           0.5F * facts->p_coherence * (size - 1) / size;
}

static void choose_dominant(Comparison *self)
{
    const IsoClusters *clusters = self->clusters;
    float best = -G_MAXFLOAT;
    for (int cluster = 0; cluster < clusters->cluster_count; cluster++) {
        float merit = rate_dominance(self, cluster);
        if (merit > best) {
            best = merit;
            self->dominant = cluster;
        }
    }
    IsoShapeView dominant_p = iso_mean_shape_view(self->p_means[self->dominant]);
    for (int cluster = 0; cluster < clusters->cluster_count; cluster++) {
        ClusterFacts *facts = &self->facts[cluster];
        IsoShapeView p = iso_mean_shape_view(self->p_means[cluster]);
        float lag;
        facts->distance = iso_clusters_distance(clusters, cluster, self->dominant);
        facts->p_distance = iso_shape_align(p, dominant_p, &lag);
        facts->p_size =
            iso_contrast(sqrtf(iso_shape_energy(p)), sqrtf(iso_shape_energy(dominant_p)));
    }
}

static void list_regulars(Comparison *self)
{
    const IsoClusters *clusters = self->clusters;
    for (int strict = 1; strict >= 0 && self->regular_count == 0; strict--) {
        for (int i = 0; i < clusters->count; i++) {
            int cluster = clusters->members[i].cluster;
            if ((cluster == self->dominant || self->facts[cluster].distance < FAMILY_DISTANCE) &&
                (!strict || self->timings[i].earliness > ON_TIME))
                self->regulars[self->regular_count++] = i;
        }
    }
}

static Deviation measure_deviation(const Comparison *self, int member, IsoMeanShape *const *usual)
{
    Deviation deviation = {.best_lead = 2};
    for (Part part = 0; part < PART_COUNT; part++) {
        IsoShapeView own = part_of(self, member, part);
        IsoShapeView model = iso_mean_shape_view(usual[part]);
        deviation.distances[part] = iso_shape_distance(own, model);
        model.weights = own.weights;
        deviation.sizes[part] =
            iso_contrast(sqrtf(iso_shape_energy(own)), sqrtf(iso_shape_energy(model)));
    }

    IsoShapeView own = part_of(self, member, PART_QRS);
    IsoShapeView model = iso_mean_shape_view(usual[PART_QRS]);
    float lag = 0;
    if (self->clusters->members[member].cluster != self->dominant)
        deviation.distances[PART_QRS] = iso_shape_align(own, model, &lag);
    float size = deviation.sizes[PART_QRS];
    float likeness =
        (1 - deviation.distances[PART_QRS]) * (1 + size * size) / (1.001F - size * size);
    deviation.correlation = CLAMP(1 - likeness, 0, 2);

    float top_weight = find_top_weight(own);
    for (int lead = 0; lead < own.lead_count; lead++) {
        if (own.weights[lead] < top_weight / 3)
            continue;
        const float one = 1;
        float moved[ISO_SHAPE_TICKS];
        iso_interpolate(own.values + lead * own.stride, CLAMP(lag, -2, 2), ISO_SHAPE_TICKS, moved);
        float distance =
            iso_shape_distance((IsoShapeView){moved, &one, 0, 1},
                               (IsoShapeView){model.values + lead * model.stride, &one, 0, 1});
        deviation.worst_lead = MAX(deviation.worst_lead, distance);
        deviation.best_lead = MIN(deviation.best_lead, distance);
    }
    return deviation;
}

/* The regular beats nearest to a member; `*cursor` only moves forward. */
static const int *find_near_regulars(const Comparison *self, int member, int *cursor, int *count)
{
    while (*cursor < self->regular_count && self->regulars[*cursor] < member)
        (*cursor)++;
    *count = MIN(USUAL_COUNT, self->regular_count);
    return self->regulars + CLAMP(*cursor - *count / 2, 0, self->regular_count - *count);
}

/* Where early beats are the majority, only the late ones show what a sinus P wave is. */
static IsoMeanShape *average_late_p(const Comparison *self)
{
    IsoMeanShape *mean = iso_mean_shape_new(self->clusters->lead_count);
    for (int strict = 1; strict >= 0 && mean->count == 0; strict--)
        for (int i = 0; i < self->regular_count; i++)
            if (!strict || self->timings[self->regulars[i]].late)
                iso_mean_shape_add(mean, part_of(self, self->regulars[i], PART_P), 1);
    return mean;
}

static void measure_deviations(Comparison *self)
{
    g_autofree IsoMeanShape *late_mean = average_late_p(self);
    IsoShapeView late = iso_mean_shape_view(late_mean);
    int cursor = 0;
    for (int first = 0; first < self->clusters->count; first += GROUP_SIZE) {
        int count;
        const int *near = find_near_regulars(self, first + GROUP_SIZE / 2, &cursor, &count);
        IsoMeanShape *usual[PART_COUNT];
        for (Part part = 0; part < PART_COUNT; part++) {
            usual[part] = iso_mean_shape_new(self->clusters->lead_count);
            for (int i = 0; i < count; i++)
                iso_mean_shape_add(usual[part], part_of(self, near[i], part), 1);
        }
        float usual_p_from_late = iso_shape_distance(iso_mean_shape_view(usual[PART_P]), late);
        for (int i = first; i < MIN(self->clusters->count, first + GROUP_SIZE); i++) {
            self->deviations[i] = measure_deviation(self, i, usual);
            self->deviations[i].p_from_late = iso_shape_distance(part_of(self, i, PART_P), late);
            self->deviations[i].usual_p_from_late = usual_p_from_late;
        }
        for (Part part = 0; part < PART_COUNT; part++)
            g_free(usual[part]);
    }
}

/* From -2 to 2, with 0 at `middle`. */
static float scale(float value, float middle)
{
    return 2 * iso_contrast(value, middle);
}

/* `typical` holds the distances that the regular beats near by have from the usual one. */
static void describe_beat(const Comparison *self, int index, const float *typical, float *row)
{
    const IsoClusters *clusters = self->clusters;
    const IsoMember *member = &clusters->members[index];
    const Deviation *own = &self->deviations[index];
    const ClusterFacts *facts = &self->facts[member->cluster];
    const ClusterFacts *dominant = &self->facts[self->dominant];
    int before = index > 0 ? index - 1 : MIN(1, clusters->count - 1);
    int after = index + 1 < clusters->count ? index + 1 : before;
    IsoShapeView qrs = part_of(self, index, PART_QRS);
    IsoShapeView p = part_of(self, index, PART_P);
    IsoWidth width = iso_width_measure(qrs);
    float size = clusters->means[member->cluster]->count;

    const float inputs[] = {
        scale(own->distances[PART_QRS], 0.05F),
        scale(own->distances[PART_QRS], 0.3F),
        scale(own->distances[PART_QRS], 6 * typical[PART_QRS] + 0.01F),
        scale(own->correlation, 0.1F),
        scale(own->worst_lead, 0.3F),
        scale(own->best_lead, 0.1F),
        4 * own->sizes[PART_QRS],
        scale(own->distances[PART_T], 0.4F),
        scale(own->distances[PART_T], 3 * typical[PART_T] + 0.01F),
        3 * own->sizes[PART_T],
        scale(own->distances[PART_P], 0.4F),
        scale(own->distances[PART_P], 2 * typical[PART_P] + 0.01F),
        3 * own->sizes[PART_P],
        scale(typical[PART_P], 0.2F),
        scale(typical[PART_QRS], 0.02F),
        scale(iso_shape_distance(p, part_of(self, before, PART_P)), 0.4F),
        scale(self->deviations[before].distances[PART_P], 2 * typical[PART_P] + 0.01F),
        scale(self->deviations[after].distances[PART_P], 2 * typical[PART_P] + 0.01F),
        scale(self->deviations[before].distances[PART_QRS], 0.15F),
        scale(self->deviations[after].distances[PART_QRS], 0.15F),
        scale(iso_shape_distance(qrs, part_of(self, before, PART_QRS)), 0.15F),
        scale(iso_shape_distance(qrs, part_of(self, after, PART_QRS)), 0.15F),
        3 * scale(width.slowness, 2),
        2 * scale(width.spread, 3),
        2 * scale(width.duration, 7),
        3 * scale(width.slowness, dominant->width.slowness),
        2 * scale(width.spread, dominant->width.spread),
        2 * scale(width.duration, dominant->width.duration),
        3 * scale(facts->width.slowness, dominant->width.slowness),
        2 * scale(facts->width.spread, dominant->width.spread),
        scale(facts->distance, 0.15F),
        scale(size, 0.15F * (float)clusters->count),
        scale(size - 1, 2) / 2,
        3 * iso_squash(6 * facts->earliness),
        3 * iso_squash(6 * facts->pause),
        2 * facts->repeats - 1,
        (2 * facts->p_coherence - 1) * (size - 1) / size,
        scale(own->p_from_late, 0.4F),
        scale(own->usual_p_from_late, 0.15F),
        scale(facts->p_distance, 0.3F),
        3 * facts->p_size,
        scale(facts->jolt, 0.05F),
        2 * dominant->p_coherence - 1,
        3 * scale(dominant->width.slowness, 2),
        scale(member->misfit, 0.03F),
        scale(find_top_weight(qrs), 0.15F),
        iso_squash(member->score - 4),
    };
    G_STATIC_ASSERT(G_N_ELEMENTS(inputs) + ISO_TIMING_INPUTS == ISO_TRAIT_COUNT);
    for (int i = 0; i < ISO_TRAIT_COUNT; i++)
        row[i] =
            i < ISO_TIMING_INPUTS ? self->timings[index].inputs[i] : inputs[i - ISO_TIMING_INPUTS];
}

float *iso_traits_describe(const IsoClusters *clusters)
{
    if (clusters->count == 0)
        return NULL;
    g_autofree IsoTiming *timings = iso_timing_describe(clusters);
    g_autofree float *p_sides = cut_sides(clusters, PART_P);
    g_autofree float *t_sides = cut_sides(clusters, PART_T);
    g_autofree int *regulars = g_new(int, clusters->count);
    g_autofree Deviation *deviations = g_new(Deviation, clusters->count);
    Comparison self = {
        .clusters = clusters,
        .timings = timings,
        .sides = {p_sides, clusters->shapes, t_sides},
        .regulars = regulars,
        .deviations = deviations,
    };
    gather_cluster_facts(&self);
    choose_dominant(&self);
    list_regulars(&self);
    measure_deviations(&self);

    float *rows = g_new(float, clusters->count *ISO_TRAIT_COUNT);
    float typical[PART_COUNT] = {0};
    int cursor = 0;
    for (int i = 0; i < clusters->count; i++) {
        for (Part part = 0; part < PART_COUNT && i % GROUP_SIZE == 0; part++) {
            int count;
            const int *near = find_near_regulars(&self, i + GROUP_SIZE / 2, &cursor, &count);
            float distances[USUAL_COUNT];
            for (int k = 0; k < count; k++)
                distances[k] = deviations[near[k]].distances[part];
            typical[part] = iso_quantile(distances, count, 0.5F);
        }
        describe_beat(&self, i, typical, rows + i * ISO_TRAIT_COUNT);
    }
    for (int cluster = 0; cluster < clusters->cluster_count; cluster++)
        g_free(self.p_means[cluster]);
    return rows;
}
