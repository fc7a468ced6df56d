#include "analysis/beats/templates.h"

#include "record/beat.h"

enum {
    /* Once there are this many provisional templates, only a new class can open another. */
    MAX_OPEN = 192,
    CAPACITY = MAX_OPEN + sizeof ISO_BEAT_LETTERS,
};

/* A group further than this from every template opens a new one. */
#define SAME_DISTANCE 0.12F
/* More than a chunk of a dead lead adds up to. */
#define CLEAR_BEATS_WEIGHT 20
/* A template joins its nearest one if their distance, times its beats, is under this: a lone beat
 * has to differ more than a hundred beats do. */
#define SLIGHT_COST 0.35F
/* Templates this like the commonest one take its time mark, so that intervals between them hold. */
#define KINDRED_DISTANCE 0.35F

typedef struct {
    IsoMeanShape *mean;
    char label;
    int joined; /* the template that took it in; itself while it stands */
    float lag;  /* from its beats to that one's */
    int nearest;
    float cost; /* of joining the nearest */
    int number;
    float peak;
} Template;

struct IsoTemplates {
    int count;
    Template all[CAPACITY];
    float gains[ISO_MAX_LEADS]; /* 0 until known */
};

IsoTemplates *iso_templates_new(void)
{
    return g_new0(IsoTemplates, 1);
}

void iso_templates_free(IsoTemplates *templates)
{
    for (int i = 0; i < templates->count; i++)
        g_free(templates->all[i].mean);
    g_free(templates);
}

static float align(const IsoMeanShape *moving, const IsoMeanShape *fixed, float *lag)
{
    return iso_shape_align(iso_mean_shape_view(moving), iso_mean_shape_view(fixed), lag);
}

/* A lead keeps the gain with which it first showed clear beats. */
static void rescale(IsoTemplates *self, IsoMeanShape *group, const float *gains)
{
    for (int lead = 0; lead < group->lead_count; lead++) {
        if (self->gains[lead] == 0 && group->weights[lead] * group->count > CLEAR_BEATS_WEIGHT)
            self->gains[lead] = gains[lead];
        for (int i = 0; i < ISO_SHAPE_STRIDE && self->gains[lead] > 0; i++)
            group->values[lead * ISO_SHAPE_STRIDE + i] *= self->gains[lead] / gains[lead];
    }
}

int iso_templates_add(IsoTemplates *templates, IsoMeanShape *group, const float *gains, char label,
                      float *lag)
{
    rescale(templates, group, gains);
    int best = -1;
    float best_distance = G_MAXFLOAT;
    for (int i = 0; i < templates->count && best_distance > SAME_DISTANCE / 3; i++) {
        if (templates->all[i].label != label)
            continue;
        float own_lag;
        float distance = align(group, templates->all[i].mean, &own_lag);
        if (distance < best_distance) {
            best_distance = distance;
            best = i;
            *lag = own_lag;
        }
    }
    float limit = MAX(SAME_DISTANCE, SLIGHT_COST / 2 / group->count);
    if (best < 0 || (best_distance > limit && templates->count < MAX_OPEN)) {
        best = templates->count++;
        templates->all[best] = (Template){iso_mean_shape_new(group->lead_count), label, best};
        *lag = 0;
    }
    iso_mean_shape_merge(templates->all[best].mean, group, *lag);
    return best;
}

/* Among the standing templates of its class that are at least as common. */
static void find_nearest(IsoTemplates *self, int index)
{
    Template *own = &self->all[index];
    own->cost = G_MAXFLOAT;
    for (int i = 0; i < self->count; i++) {
        const Template *other = &self->all[i];
        if (i == index || other->joined != i || other->label != own->label ||
            other->mean->count < own->mean->count)
            continue;
        float lag;
        float distance = align(own->mean, other->mean, &lag);
        float cost = distance < SAME_DISTANCE / 2 ? distance : distance * sqrtf(own->mean->count);
        if (cost < own->cost) {
            own->cost = cost;
            own->nearest = i;
        }
    }
}

static void join_alike(IsoTemplates *self)
{
    for (int i = 0; i < self->count; i++)
        find_nearest(self, i);
    for (int standing = self->count; standing > 1; standing--) {
        Template *cheapest = NULL;
        for (int i = 0; i < self->count; i++)
            if (self->all[i].joined == i && (!cheapest || self->all[i].cost < cheapest->cost))
                cheapest = &self->all[i];
        if (cheapest->cost > SLIGHT_COST && standing <= ISO_MAX_TEMPLATES)
            break;
        int gone = cheapest->joined;
        int host = cheapest->nearest;
        align(cheapest->mean, self->all[host].mean, &cheapest->lag);
        iso_mean_shape_merge(self->all[host].mean, cheapest->mean, cheapest->lag);
        cheapest->joined = host;
        for (int i = 0; i < self->count; i++)
            if (self->all[i].joined == i && (i == host || self->all[i].nearest == gone))
                find_nearest(self, i);
    }
}

static void number_and_mark(IsoTemplates *self)
{
    const Template *commonest = self->all;
    for (int i = 0; i < self->count; i++) {
        Template *own = &self->all[i];
        for (int k = 0; k < self->count; k++) {
            float more = self->all[k].mean->count - own->mean->count;
            own->number += self->all[k].joined == k && (more > 0 || (more == 0 && k < i));
        }
        if (own->joined == i && own->number == 0)
            commonest = own;
    }
    for (int i = 0; i < self->count; i++) {
        Template *own = &self->all[i];
        float lag;
        if (align(own->mean, commonest->mean, &lag) < KINDRED_DISTANCE && own != commonest)
            own->peak = iso_mean_shape_find_peak(commonest->mean) + lag;
        else
            own->peak = iso_mean_shape_find_peak(own->mean);
    }
}

void iso_templates_finish(IsoTemplates *templates, GArray *beats)
{
    join_alike(templates);
    number_and_mark(templates);
    IsoTime shifts_us[CAPACITY];
    int numbers[CAPACITY];
    for (int i = 0; i < templates->count; i++) {
        double shift = 0;
        int host = i;
        for (; templates->all[host].joined != host; host = templates->all[host].joined)
            shift += templates->all[host].lag;
        shifts_us[i] = iso_time_from_s((shift + templates->all[host].peak) / ISO_TICKS_PER_S);
        numbers[i] = templates->all[host].number;
    }
    for (guint i = 0; i < beats->len; i++) {
        IsoBeat *beat = &g_array_index(beats, IsoBeat, i);
        beat->time_us += shifts_us[beat->template_id];
        beat->template_id = numbers[beat->template_id];
    }
}
