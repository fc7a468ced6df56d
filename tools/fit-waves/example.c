#include "example.h"

#include <string.h>

#include "analysis/waves/series.h"
#include "dice.h"

/* As long as a median beat, which the network must also read. */
#define SINGLE_BEAT_SAMPLES 300
#define SINGLE_BEAT_BEFORE 125

/* What all leads of an example have in common. */
typedef struct {
    gboolean plain;
    int length;
    float positions[EXAMPLE_MOST_SAMPLES + 1]; /* in the lesson */
    float gains[EXAMPLE_MOST_SAMPLES];
    gboolean without_p;
    double fibrillation; /* the height of the f waves */
    double fibrillation_hz;
    double noise;
    double wander;
    double mains;
    double mains_hz;
    double sharpness;
} Scene;

static Phase phase_at(const Lesson *lesson, double position)
{
    return lesson->phases[CLAMP((int)position, 0, lesson->length - 1)];
}

/* Smooth, because a kink at a wave's bound would give the answer away. */
static double smooth_by_phase(const Lesson *lesson, double position, const double *by_phase)
{
    const int reach = 8;
    double sum = 0;
    for (int k = -reach; k <= reach; k++)
        sum += by_phase[phase_at(lesson, position + k)] * (reach + 1 - ABS(k));
    return sum / ((reach + 1) * (reach + 1));
}

/* How long each phase lasts against the original. LUDB has few fast rhythms and few long QTs. */
static void draw_stretches(GRand *random, gboolean plain, double *stretches)
{
    double whole = log_uniform(random, 0.85, 1.18);
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        stretches[phase] = whole;
    if (plain || happens(random, 0.3))
        return;
    stretches[PHASE_P] *= log_uniform(random, 0.8, 1.15);
    stretches[PHASE_PQ] *= log_uniform(random, 0.5, 3);
    stretches[PHASE_QRS] *= log_uniform(random, 0.7, 1.4);
    stretches[PHASE_ST_T] *= log_uniform(random, 0.75, 1.45);
    stretches[PHASE_REST] *= log_uniform(random, 0.3, 2);
    if (happens(random, 0.35)) {
        stretches[PHASE_P] = log_uniform(random, 0.65, 1);
        stretches[PHASE_PQ] = log_uniform(random, 0.5, 1.2);
        stretches[PHASE_QRS] = log_uniform(random, 0.65, 1.15);
        stretches[PHASE_ST_T] = log_uniform(random, 0.5, 0.9);
        stretches[PHASE_REST] = log_uniform(random, 0.02, 0.3);
    }
}

static void draw_timing(Scene *scene, const Lesson *lesson, GRand *random)
{
    double stretches[PHASE_COUNT];
    double gains[PHASE_COUNT];
    draw_stretches(random, scene->plain, stretches);
    gains[PHASE_QRS] = 1;
    gains[PHASE_P] = gains[PHASE_PQ] = log_uniform(random, 0.7, 1.5);
    gains[PHASE_ST_T] = gains[PHASE_REST] = log_uniform(random, 0.65, 1.6);

    gboolean single_beat = happens(random, 0.25);
    scene->length = single_beat ? SINGLE_BEAT_SAMPLES : EXAMPLE_MOST_SAMPLES;
    int anchor = single_beat ? SINGLE_BEAT_BEFORE : scene->length / 2;
    int margin = MIN(anchor / 2, (lesson->last_marked - lesson->first_marked) / 3);
    double at = uniform(random, lesson->first_marked + margin, lesson->last_marked - margin);
    while (single_beat && at < lesson->last_marked && phase_at(lesson, at - 10) != PHASE_QRS)
        at++;

    scene->positions[anchor] = (float)at;
    for (int n = anchor; n < scene->length; n++)
        scene->positions[n + 1] =
            scene->positions[n] + 1 / smooth_by_phase(lesson, scene->positions[n], stretches);
    for (int n = anchor; n > 0; n--)
        scene->positions[n - 1] =
            scene->positions[n] - 1 / smooth_by_phase(lesson, scene->positions[n], stretches);
    for (int n = 0; n < scene->length; n++)
        scene->gains[n] = smooth_by_phase(lesson, scene->positions[n], gains);
}

static void draw_scene(Scene *scene, const Lesson *lesson, GRand *random)
{
    draw_timing(scene, lesson, random);
    if (scene->plain)
        return;
    scene->without_p = happens(random, 0.12);
    gboolean fibrillates = scene->without_p && happens(random, 0.7);
    scene->fibrillation = fibrillates ? log_uniform(random, 0.01, 0.1) : 0;
    scene->fibrillation_hz = uniform(random, 4.5, 8);
    scene->noise = happens(random, 0.55) ? log_uniform(random, 0.001, 0.03) : 0;
    scene->wander = happens(random, 0.4) ? log_uniform(random, 0.02, 0.5) : 0;
    scene->mains = happens(random, 0.15) ? log_uniform(random, 0.003, 0.08) : 0;
    scene->mains_hz = happens(random, 0.5) ? 50 : 60;
    scene->sharpness = happens(random, 0.5) ? uniform(random, -1, 1.5) : 0;
}

static float interpolate_cubic(const float *values, int length, float position)
{
    position = CLAMP(position, 1, length - 3);
    const float *at = values + (int)position;
    float t = position - floorf(position);
    float cubic = 3 * (at[0] - at[1]) + at[2] - at[-1];
    float square = 2 * at[-1] - 5 * at[0] + 4 * at[1] - at[2];
    return at[0] + 0.5f * t * (at[1] - at[-1] + t * (square + t * cubic));
}

/* `drift` lets the frequency wander, as that of f waves does. */
static void add_oscillation(float *values, int length, double height, double hz, double drift,
                            GRand *random)
{
    if (height == 0)
        return;
    float angle = uniform(random, 0, 2 * G_PI);
    float swing = uniform(random, 0, 2 * G_PI);
    height *= g_rand_double(random);
    for (int n = 0; n < length; n++) {
        float turns = 2 * G_PI * hz * n / ISO_WAVELET_RATE_HZ;
        float lag = drift > 0 ? drift * sinf(swing + turns / 7) : 0;
        values[n] += height * sinf(angle + turns + lag);
    }
}

static void add_noise(float *values, int length, double size, GRand *random)
{
    if (size == 0)
        return;
    float memory = uniform(random, 0, 0.85);
    float scale = size * sqrtf(3 * (1 - memory * memory)) / G_MAXINT32;
    float noise = 0;
    for (int n = 0; n < length; n++) {
        noise = memory * noise + scale * (float)(gint32)g_rand_int(random);
        values[n] += noise;
    }
}

static void draw_signal(const Scene *scene, const Lesson *lesson, int lead, GRand *random,
                        float *values)
{
    float sign = happens(random, 0.3) ? -1 : 1;
    for (int n = 0; n < scene->length; n++) {
        float at = scene->positions[n];
        values[n] =
            sign * scene->gains[n] * interpolate_cubic(lesson->values[lead], lesson->length, at);
        if (scene->without_p &&
            (phase_at(lesson, at + 3) == PHASE_P || phase_at(lesson, at - 2) == PHASE_P) &&
            phase_at(lesson, at) != PHASE_QRS)
            values[n] = NAN;
    }
    iso_series_bridge(values, scene->length);

    float before = values[0];
    for (int n = 0; n < scene->length - 1; n++) {
        float detail = (2 * values[n] - before - values[n + 1]) / 4;
        before = values[n];
        values[n] += scene->sharpness * detail;
    }
    add_oscillation(values, scene->length, 2 * scene->fibrillation, scene->fibrillation_hz, 2,
                    random);
    add_oscillation(values, scene->length, scene->wander, log_uniform(random, 0.1, 0.7), 0, random);
    add_oscillation(values, scene->length, scene->mains, scene->mains_hz, 0, random);
    add_noise(values, scene->length, scene->noise * log_uniform(random, 0.4, 2), random);
}

/* A global wave lasts from the leads' first quartile of onsets to their third quartile of ends. */
static void add_global_target(const Scene *scene, const Lesson *lesson, int tick, float weight,
                              float *target)
{
    float shares[ISO_NETWORK_CLASSES];
    if (!lesson_count_votes(lesson, tick, shares))
        return;
    if (scene->without_p)
        shares[ISO_WAVE_P] = 0;
    float left = 1;
    static const IsoWaveKind precedence[] = {ISO_WAVE_QRS, ISO_WAVE_P, ISO_WAVE_T};
    for (gsize i = 0; i < G_N_ELEMENTS(precedence); i++) {
        float inside =
            9 * shares[precedence[i]] - 2; /* 1/4 with three leads of twelve, 1 with four */
        inside = CLAMP(inside, 0, left);
        target[precedence[i]] += weight * inside;
        left -= inside;
    }
    target[LESSON_NO_WAVE] += weight * left;
}

static void draw_targets(Example *example, const Scene *scene, const Lesson *lesson,
                         const int *leads, int lead_count)
{
    const int points = ISO_NETWORK_FRAME * LESSON_TICKS_PER_SAMPLE;
    memset(example->targets, 0, sizeof example->targets);
    for (int frame = 0; frame < example->frames; frame++) {
        float global[ISO_NETWORK_CLASSES] = {0};
        for (int point = 0; point < points; point++) {
            double sample = ISO_NETWORK_FRAME * (frame + (point + 0.5) / points) - 0.5;
            double position = iso_series_at(scene->positions, scene->length + 1, sample);
            if (!(position >= 0 && position < lesson->length))
                continue;
            int tick = (int)(position * LESSON_TICKS_PER_SAMPLE);
            add_global_target(scene, lesson, tick, 1.0f / points, global);
            for (int i = 0; i < lead_count; i++) {
                int class = (int)lesson->classes[leads[i]][tick];
                if (class == ISO_WAVE_P && scene->without_p)
                    class = LESSON_NO_WAVE;
                if (class != LESSON_UNMARKED)
                    example->targets[i][frame][ISO_NETWORK_HEAD_LEAD][class] += 1.0f / points;
            }
        }
        for (int i = 0; i < lead_count; i++)
            memcpy(example->targets[i][frame][ISO_NETWORK_HEAD_GLOBAL], global, sizeof global);
    }
}

static int draw_leads(GRand *random, gboolean plain, int *leads)
{
    static const int counts[] = {1, 1, 2, 2, 3, 4, 6, 8, 12, 12};
    for (int i = 0; i < ISO_LEAD_COUNT; i++) {
        int other = g_rand_int_range(random, 0, i + 1);
        leads[i] = i;
        leads[i] = leads[other];
        leads[other] = i;
    }
    return plain ? ISO_LEAD_COUNT : counts[g_rand_int_range(random, 0, G_N_ELEMENTS(counts))];
}

void example_draw(Example *example, const Lesson *lesson, gboolean plain, GRand *random)
{
    Scene scene = {.plain = plain};
    int leads[ISO_LEAD_COUNT];
    draw_scene(&scene, lesson, random);
    int lead_count = draw_leads(random, plain, leads);
    /* The leads of a record are far from independent: twelve count for less than twelve times one.
     */
    example->weight = powf((float)lead_count, -0.4f) / EXAMPLE_MOST_FRAMES;
    example->frames = scene.length / ISO_NETWORK_FRAME;
    example->activations = iso_activations_new(lead_count, scene.length, TRUE);
    draw_targets(example, &scene, lesson, leads, lead_count);

    for (int i = 0; i < lead_count; i++) {
        float values[EXAMPLE_MOST_SAMPLES] = {0};
        gboolean lost = !plain && i > 0 && happens(random, 0.03);
        if (lost) {
            add_noise(values, scene.length, happens(random, 0.7), random);
            for (int frame = 0; frame < example->frames; frame++) {
                for (int c = 0; c < ISO_NETWORK_CLASSES; c++)
                    example->targets[i][frame][ISO_NETWORK_HEAD_LEAD][c] = c == LESSON_NO_WAVE;
            }
        } else {
            draw_signal(&scene, lesson, leads[i], random, values);
        }
        iso_wavelet_transform(values, scene.length, log_uniform(random, 0.7, 1.4),
                              iso_tensor_lead(&example->activations->tensors[0], i));
    }
}
