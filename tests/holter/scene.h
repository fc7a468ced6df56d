/* A recording with beats that a test lays out, and the reader's changes to it. */
#pragma once

#include "analysis/episodes/holter.h"
#include "analysis/synth/synth.h"

typedef struct {
    IsoRecord *record; /* made without a signal when first needed */
    IsoRhythm rhythm;
    IsoLimits limits;
    IsoTime now_us;
} Scene;

Scene scene_new(void);
/* With the signal and the true beats. */
Scene scene_from_synth(const IsoSynthOptions *options);
void scene_clear(Scene *scene);

/* Adds the beats that `labels` spells, `times` over, each `rr_ms` after the last. */
void scene_add(Scene *scene, const char *labels, int times, int rr_ms);
/* Adds intervals that are drawn independently, as in fibrillation. */
void scene_add_random(Scene *scene, const char *labels, int times);
void scene_add_unreadable(Scene *scene, int length_ms);

IsoReview *scene_begin_edit(Scene *scene);
void scene_commit(Scene *scene, IsoReview *review);
IsoHolter *scene_analyse(Scene *scene);

/* Without the rejected. */
guint count_episodes(const IsoHolter *holter, IsoEpisodeKind kind);
/* The first, which must exist; rejected or not. */
IsoEpisode first_episode(const IsoHolter *holter, IsoEpisodeKind kind);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scene, scene_clear)
