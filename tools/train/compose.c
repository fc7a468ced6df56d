#include "compose.h"

#include "paint.h"

enum {
    /* A source beat is cut in two, this many ticks from its mark. */
    P_FROM = -32,
    QRS_FROM = -8,
    T_TO = 46,
    FADE_TICKS = 5,
    MIN_SOURCE_INTERVAL = 62,
    MIN_SOURCES = 3,
    MIN_INTERVAL = 30,
};

typedef enum {
    RHYTHM_ATRIAL_BEATS,
    RHYTHM_ATRIAL_RUNS,
    RHYTHM_FIBRILLATION,
    RHYTHM_DROPPED_BEATS,
    RHYTHM_VENTRICULAR_RUNS,
    RHYTHM_SLOW_AND_BROAD, /* an escape or a paced rhythm: its beats have no one class */
    RHYTHM_SINUS,
    RHYTHM_COUNT,
} Rhythm;

/* When conducted beats show a bundle branch block. */
typedef enum {
    BLOCK_ALWAYS,
    BLOCK_IN_SPELLS,
    BLOCK_WHEN_FAST,
    BLOCK_NEVER,
} Block;

/* A change to a wave: its size in each lead, and a slow lobe with an opposite T wave. */
typedef struct {
    float gains[2];
    float lobes[2];
    float lobe_delay;
    float lobe_sigma;
    float t_delay;
} Variant;

typedef struct {
    Scene *scene;
    float *sources[2]; /* the leads as they were, padded */
    GArray *normals;   /* ticks of source beats */
    GArray *ventriculars;
    Rhythm rhythm;
    Block blocks;
    gboolean blocked;
    float spell_chance;
    float critical_interval; /* under which a block appears */
    float sinus_interval;
    float breathing; /* the depth of sinus arrhythmia */
    float breath_ticks;
    float coupling;     /* of ectopic beats, against the sinus interval */
    float recovery;     /* the interval after atrial ones, likewise */
    float run_interval; /* of ventricular runs */
    float start_chance;
    float stop_chance;
    float ventricular_chance;
    gboolean interpolates; /* ventricular beats do not disturb the rhythm */
    int atrial_shift;
    Variant atrial_p;
    Variant block;
    Variant ventricular;
} Composer;

static const Variant unchanged = {{1, 1}};

static void paste(Composer *self, int source, int from, int to, int tick, const Variant *variant)
{
    IsoExcerpt *excerpt = self->scene->excerpt;
    for (int lead = 0; lead < excerpt->lead_count; lead++) {
        const float *at = self->sources[lead] + source;
        for (int i = MAX(from, -tick); i < MIN(to, excerpt->length - tick); i++) {
            float baseline =
                at[from] + (at[to] - at[from]) * (float)(i - from) / (float)(to - from);
            float fade = fminf(1, (float)(to - i) / FADE_TICKS);
            excerpt->leads[lead].values[tick + i] +=
                variant->gains[lead] * fade * (at[i] - baseline);
        }
        if (variant->lobes[lead] == 0)
            continue;
        add_bump(self->scene, lead, (float)tick + variant->lobe_delay, variant->lobe_sigma,
                 variant->lobes[lead]);
        add_bump(self->scene, lead, (float)tick + variant->t_delay, 5.5F,
                 -0.35F * variant->lobes[lead]);
    }
}

static int pick(Composer *self, const GArray *ticks)
{
    return g_array_index(ticks, int, g_rand_int_range(self->scene->random, 0, (int)ticks->len));
}

static void paste_p(Composer *self, int tick, const Variant *variant)
{
    paste(self, pick(self, self->normals), P_FROM, QRS_FROM + 1, tick, variant);
}

static void paste_beat(Composer *self, int tick, char label, const Variant *variant)
{
    if (variant == &self->ventricular && self->ventriculars->len > 0)
        paste(self, pick(self, self->ventriculars), QRS_FROM - 4, T_TO, tick, &unchanged);
    else
        paste(self, pick(self, self->normals), QRS_FROM, T_TO - 6, tick, variant);
    SceneBeat beat = {tick, label};
    if (tick < self->scene->excerpt->length)
        g_array_append_val(self->scene->beats, beat);
}

static void list_sources(Composer *self)
{
    const SceneBeat *beats = (SceneBeat *)self->scene->beats->data;
    for (guint i = 1; i + 1 < self->scene->beats->len; i++) {
        if (beats[i + 1].tick - beats[i].tick < MIN_SOURCE_INTERVAL)
            continue;
        if (beats[i].label == ISO_BEAT_VENTRICULAR)
            g_array_append_val(self->ventriculars, beats[i].tick);
        else if (beats[i].label == ISO_BEAT_NORMAL &&
                 beats[i].tick - beats[i - 1].tick >= MIN_SOURCE_INTERVAL)
            g_array_append_val(self->normals, beats[i].tick);
    }
}

static Variant make_wide(Scene *scene, const float *sizes, float min_gain, float max_gain,
                         float min_lobe)
{
    Variant variant = {.lobe_delay = uniform(scene, 1, 6),
                       .lobe_sigma = uniform(scene, 1.8, 3.4),
                       .t_delay = uniform(scene, 20, 32)};
    for (int lead = 0; lead < 2; lead++) {
        variant.gains[lead] = uniform(scene, min_gain, max_gain);
        variant.lobes[lead] =
            either_sign(scene, sizes[lead] * uniform(scene, min_lobe, 2.5 * min_lobe));
    }
    return variant;
}

static void choose_rhythm(Composer *self, const float *sizes)
{
    Scene *scene = self->scene;
    self->rhythm =
        scene_chance(scene, 0.2) ? RHYTHM_SINUS : g_rand_int_range(scene->random, 0, RHYTHM_COUNT);
    self->sinus_interval = log_uniform(scene, self->rhythm == RHYTHM_SINUS ? 38 : 58, 135);
    self->breathing = log_uniform(
        scene, 0.005, self->rhythm == RHYTHM_SINUS && self->sinus_interval > 60 ? 0.2 : 0.05);
    self->breath_ticks = uniform(scene, 350, 1000);
    self->coupling = uniform(scene, 0.52, 0.85);
    self->recovery = uniform(scene, 1, 1.25);
    self->start_chance = log_uniform(scene, 0.04, 0.5);
    self->stop_chance = log_uniform(scene, 0.04, 0.4);
    self->ventricular_chance = scene_chance(scene, 0.4) ? log_uniform(scene, 0.02, 0.4) : 0;
    if (self->rhythm == RHYTHM_ATRIAL_BEATS) {
        self->start_chance = log_uniform(scene, 0.03, 1.3);
        self->stop_chance = uniform(scene, 0.7, 1.3);
    } else if (self->rhythm == RHYTHM_ATRIAL_RUNS) {
        /* Up to the sick sinus, which shows only between runs. */
        self->sinus_interval = log_uniform(scene, 70, 200);
        self->coupling = uniform(scene, 0.45, 0.72) * fminf(1, sqrtf(110 / self->sinus_interval));
        self->start_chance = log_uniform(scene, 0.03, 1) * self->sinus_interval / 100;
    } else if (self->rhythm == RHYTHM_VENTRICULAR_RUNS) {
        self->stop_chance = log_uniform(scene, 0.001, 0.3);
        self->run_interval = log_uniform(scene, 22, self->stop_chance < 0.03F ? 43 : 56);
    } else if (self->rhythm == RHYTHM_SLOW_AND_BROAD) {
        self->start_chance = 1;
        self->stop_chance = log_uniform(scene, 0.001, 0.05);
        self->run_interval = log_uniform(scene, 55, 200);
    } else if (self->rhythm == RHYTHM_DROPPED_BEATS) {
        self->start_chance = log_uniform(scene, 0.02, 0.3);
        self->stop_chance = log_uniform(scene, 0.08, 2);
    }
    self->atrial_shift = g_rand_int_range(scene->random, -4, 5);
    self->atrial_p = (Variant){{uniform(scene, -1.2, 1.1), uniform(scene, -1.2, 1.1)}};

    self->ventricular = scene_chance(scene, 0.3) ? make_wide(scene, sizes, -1.2F, -0.2F, 0.2F)
                                                 : make_wide(scene, sizes, -0.3F, 0.2F, 0.7F);
    if (scene_chance(scene, 0.3)) {
        /* A smooth hump and nothing else, which only its T wave tells from an artefact. */
        self->ventricular = make_wide(scene, sizes, -0.02F, 0.02F, 0.6F);
        self->ventricular.lobe_delay = 0;
    }
    self->interpolates = self->sinus_interval > 90 && scene_chance(scene, 0.5);
}

static void choose_block(Composer *self, const float *sizes)
{
    Scene *scene = self->scene;
    gboolean conducts = self->rhythm == RHYTHM_SINUS || self->rhythm == RHYTHM_DROPPED_BEATS;
    self->blocks = scene_chance(scene, 0.1) ? BLOCK_ALWAYS : BLOCK_NEVER;
    if (conducts && scene_chance(scene, 0.7))
        self->blocks = g_rand_int_range(scene->random, BLOCK_ALWAYS, BLOCK_NEVER);
    /* A broad tachycardia is ventricular until shown otherwise. */
    if (self->sinus_interval < 48)
        self->blocks = BLOCK_NEVER;
    self->blocked = self->blocks == BLOCK_ALWAYS;
    self->spell_chance = log_uniform(scene, 0.01, 0.2);
    self->critical_interval =
        self->sinus_interval *
        (self->rhythm == RHYTHM_SINUS ? 1 + self->breathing * uniform(scene, -0.7, 0.9) : 1.5F);
    self->block = make_wide(scene, sizes, 0.1F, 1.1F, log_uniform(scene, 0.2, 0.8));
}

static const Variant *conduct(Composer *self, float interval)
{
    if (self->blocks == BLOCK_IN_SPELLS && scene_chance(self->scene, self->spell_chance))
        self->blocked = !self->blocked;
    if (self->blocks == BLOCK_WHEN_FAST)
        self->blocked = interval < self->critical_interval;
    return self->blocked ? &self->block : &unchanged;
}

static float next_sinus_interval(Composer *self, int tick)
{
    if (self->rhythm == RHYTHM_FIBRILLATION)
        return 0.8F * self->sinus_interval * expf(self->coupling / 3 * white(self->scene));
    float breath = sinf(2 * (float)G_PI * (float)tick / self->breath_ticks);
    return self->sinus_interval * (1 + self->breathing * (breath + white(self->scene) / 3));
}

/* Plays what follows the beat at `tick`, and returns the tick of the last beat that it played. */
static int play_cycle(Composer *self, int tick, gboolean active, gboolean was_active)
{
    Scene *scene = self->scene;
    float interval = next_sinus_interval(self, tick);
    gboolean atrial = self->rhythm <= RHYTHM_ATRIAL_RUNS;
    if (atrial && active) {
        tick += MAX(MIN_INTERVAL,
                    (int)(self->sinus_interval * self->coupling * uniform(scene, 0.96, 1.04)));
        paste_p(self, tick + self->atrial_shift, &self->atrial_p);
        paste_beat(self, tick, ISO_BEAT_SUPRAVENTRICULAR, conduct(self, 0));
        return tick;
    }
    if (self->run_interval > 0 && active) {
        tick += (int)(self->run_interval * uniform(scene, 0.98, 1.04)) + (was_active ? 0 : 12);
        paste_beat(self, tick,
                   self->rhythm == RHYTHM_SLOW_AND_BROAD ? ISO_BEAT_UNKNOWN : ISO_BEAT_VENTRICULAR,
                   &self->ventricular);
        return tick;
    }
    interval *= atrial && was_active ? self->recovery * uniform(scene, 0.92, 1.12) : 1;
    if (scene_chance(scene, self->ventricular_chance)) {
        int early = MAX(MIN_INTERVAL + 5,
                        (int)(fminf(interval, 95) * self->coupling * uniform(scene, 0.95, 1.05)));
        paste_beat(self, tick + early, ISO_BEAT_VENTRICULAR, &self->ventricular);
        interval = self->interpolates ? fmaxf(interval, (float)early + 42)
                                      : fmaxf(2 * interval, (float)early + 2 * MIN_INTERVAL);
    } else if (self->rhythm == RHYTHM_DROPPED_BEATS && active) {
        if (self->atrial_shift > -3) /* else the block lies in the sinus node, and hides the P */
            paste_p(self, tick + (int)interval, &unchanged);
        interval *= 2;
    }
    tick += MAX(MIN_INTERVAL + 5, (int)interval);
    gboolean escapes = interval > 1.5F * ISO_TICKS_PER_S && atrial && self->atrial_shift > 2;
    if (self->rhythm != RHYTHM_FIBRILLATION && !escapes)
        paste_p(self, tick, &unchanged);
    paste_beat(self, tick, ISO_BEAT_NORMAL, conduct(self, interval));
    return tick;
}

void compose_rhythm(Scene *scene, const float *sizes)
{
    g_autoptr(GArray) normals = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) ventriculars = g_array_new(FALSE, FALSE, sizeof(int));
    Composer self = {.scene = scene, .normals = normals, .ventriculars = ventriculars};
    list_sources(&self);
    if (normals->len < MIN_SOURCES)
        return;
    choose_rhythm(&self, sizes);
    choose_block(&self, sizes);

    IsoExcerpt *excerpt = scene->excerpt;
    for (int lead = 0; lead < excerpt->lead_count; lead++) {
        self.sources[lead] = excerpt->leads[lead].values;
        excerpt->leads[lead].values = iso_padded_new(excerpt->length);
        memset(excerpt->leads[lead].values, 0, excerpt->length * sizeof(float));
        memset(excerpt->leads[lead].lost, 0, excerpt->length);
        float share =
            log_uniform(scene, 0.006, 0.03) * (self.rhythm == RHYTHM_FIBRILLATION ? 2 : 1);
        add_noise(scene, lead, (Stretch){0, excerpt->length}, share * sizes[lead]);
    }
    g_array_set_size(scene->beats, 0);

    gboolean active =
        scene_chance(scene, self.start_chance / (self.start_chance + self.stop_chance));
    for (int tick = -g_rand_int_range(scene->random, 0, MIN_INTERVAL); tick < excerpt->length;) {
        gboolean was_active = active;
        active = active ? !scene_chance(scene, self.stop_chance)
                        : scene_chance(scene, self.start_chance);
        tick = play_cycle(&self, tick, active, was_active);
    }
    for (int lead = 0; lead < excerpt->lead_count; lead++)
        iso_padded_free(self.sources[lead]);
}
