/* A training example: an excerpt of a reference record, as it is or made harder, with its truth. */
#pragma once

#include "analysis/beats/excerpt.h"
#include "reference.h"

typedef struct {
    int tick;
    char label; /* IsoBeatClass */
} SceneBeat;

typedef struct {
    IsoExcerpt *excerpt;
    GArray *beats; /* SceneBeat */
    GRand *random;
} Scene;

typedef struct {
    int count; /* for each record */
    int min_seconds;
    int max_seconds;
    void (*distort)(Scene *scene); /* NULL: the scenes tile the record, unchanged */
} SceneKind;

typedef void (*SceneVisitor)(Scene *scene, gpointer data);

/* Visits the scenes of each kind, up to a kind with a count of 0. One seed gives the same ones. */
gboolean scenes_visit(const GPtrArray *references, const SceneKind *kinds, guint32 seed,
                      SceneVisitor visit, gpointer data, GError **error);
/* The index of the nearest beat within `reach` ticks, or -1. */
int scene_find_beat(const Scene *scene, int tick, int reach);
gboolean scene_chance(Scene *scene, double probability);
