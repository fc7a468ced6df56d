#include "distort.h"

#include "analysis/beats/numbers.h"
#include "compose.h"
#include "paint.h"

/* The usual QRS from peak to peak. */
static float measure_size(const Scene *scene, int lead)
{
    float sizes[32];
    int count = (int)MIN(scene->beats->len, G_N_ELEMENTS(sizes));
    for (int i = 0; i < count; i++) {
        const float *at =
            scene->excerpt->leads[lead].values + g_array_index(scene->beats, SceneBeat, i).tick;
        float low = at[0];
        float high = at[0];
        for (int k = -7; k <= 7; k++) {
            low = MIN(low, at[k]);
            high = MAX(high, at[k]);
        }
        sizes[i] = high - low;
    }
    return MAX(10, iso_quantile(sizes, count, 0.5F));
}

static void add_bursts(Scene *scene, const float *sizes, double max_share)
{
    Stretch stretch = pick_stretch(scene, 2, 90);
    float share = log_uniform(scene, max_share / 6, max_share);
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++)
        if (scene_chance(scene, 0.85))
            add_noise(scene, lead, stretch, share * sizes[lead] * log_uniform(scene, 0.6, 1.6));
}

/* Pops of an electrode: as large and as steep as beats, but each of its own shape. */
static void add_pops(Scene *scene, const float *sizes)
{
    Stretch stretch = pick_stretch(scene, 3, 60);
    float mean_gap = log_uniform(scene, 0.4, 6) * ISO_TICKS_PER_S;
    float shares[2] = {log_uniform(scene, 0.3, 2), log_uniform(scene, 0.3, 2)};
    if (scene_chance(scene, 0.6))
        shares[scene_chance(scene, 0.5)] *= uniform(scene, 0, 0.3);
    for (int tick = stretch.from; tick < stretch.to;
         tick += 1 + (int)(mean_gap * uniform(scene, 0, 2))) {
        for (int lead = 0; lead < scene->excerpt->lead_count; lead++) {
            float height = sizes[lead] * shares[lead] * log_uniform(scene, 0.4, 1.5);
            for (int part = g_rand_int_range(scene->random, 0, 4); part >= 0; part--)
                add_bump(scene, lead, (float)tick + uniform(scene, -4, 4) * (float)part,
                         log_uniform(scene, 1.1, 3 + 2 * part),
                         either_sign(scene, height * uniform(scene, 0.3, 1)));
            float step = scene_chance(scene, 0.4) ? either_sign(scene, height) : 0;
            float fading = 1 - log_uniform(scene, 0.02, 0.2);
            for (int i = 0; i < MIN(3 * ISO_TICKS_PER_S, scene->excerpt->length - tick); i++) {
                scene->excerpt->leads[lead].values[tick + i] += step * fminf(1, (float)i / 3);
                step *= fading;
            }
        }
    }
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++)
        add_noise(scene, lead, stretch,
                  sizes[lead] * shares[lead] * log_uniform(scene, 0.005, 0.15));
}

/* A walking patient: much the same few bumps with every step, over a restless baseline. */
static void add_gait(Scene *scene, Stretch stretch, const float *sizes, double max_share)
{
    float period = uniform(scene, 45, 130);
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++) {
        float height = sizes[lead] * log_uniform(scene, max_share / 8, max_share);
        for (int part = g_rand_int_range(scene->random, 1, 5); part >= 0; part--) {
            float sigma = log_uniform(scene, 1.8, 9);
            float own_height =
                either_sign(scene, height * sqrtf(sigma / 5) * uniform(scene, 0.3, 1));
            float tail = uniform(scene, 0, 1);
            int tick = stretch.from + (int)uniform(scene, 0, period);
            for (; tick < stretch.to; tick += (int)(period * uniform(scene, 0.93, 1.08))) {
                float now = own_height * log_uniform(scene, 0.5, 1.6);
                float width = sigma * log_uniform(scene, 0.7, 1.4);
                add_bump(scene, lead, (float)tick, width, now);
                add_bump(scene, lead, (float)tick + width * uniform(scene, 1.5, 3), 2 * width,
                         tail * now * uniform(scene, 0.3, 1));
            }
        }
        add_noise(scene, lead, stretch, height * uniform(scene, 0.04, 0.2));
        add_noise(scene, lead, stretch, height * uniform(scene, 0.02, 0.1));
    }
}

/* The patient turns over: the same beats from another direction. */
static void change_posture(Scene *scene)
{
    if (scene->excerpt->lead_count < 2)
        return;
    Stretch stretch = pick_stretch(scene, 4, 80);
    float *a = scene->excerpt->leads[0].values;
    float *b = scene->excerpt->leads[1].values;
    const float mix[] = {uniform(scene, -0.6, 0.5), uniform(scene, -0.7, 0.7),
                         uniform(scene, -0.7, 0.7), uniform(scene, -0.6, 0.5)};
    const float origins[] = {a[stretch.from], b[stretch.from]};
    for (int tick = stretch.from; tick < stretch.to; tick++) {
        float share =
            fminf(1, (float)MIN(tick - stretch.from, stretch.to - tick) / ISO_TICKS_PER_S);
        float old_a = share * (a[tick] - origins[0]);
        float old_b = share * (b[tick] - origins[1]);
        a[tick] += mix[0] * old_a + mix[1] * old_b;
        b[tick] += mix[2] * old_a + mix[3] * old_b;
    }
}

static void mix_leads(Scene *scene)
{
    if (scene->excerpt->lead_count < 2)
        return;
    float *a = scene->excerpt->leads[0].values;
    float *b = scene->excerpt->leads[1].values;
    float into_a = uniform(scene, -0.9, 0.9);
    float into_b = uniform(scene, -0.9, 0.9);
    for (int tick = 0; tick < scene->excerpt->length; tick++) {
        float old_a = a[tick];
        a[tick] += into_a * b[tick];
        b[tick] += into_b * old_a;
    }
}

static void add_waves(Scene *scene, const float *sizes, float delay, float sigma, float max_share)
{
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++) {
        float height = either_sign(scene, sizes[lead] * max_share * uniform(scene, 0.2, 1));
        for (guint i = 0; i < scene->beats->len; i++)
            add_bump(scene, lead, (float)g_array_index(scene->beats, SceneBeat, i).tick + delay,
                     sigma, height);
    }
}

/* Replaces a stretch of a lead by a straight line with a trace of noise. */
static void silence(Scene *scene, int lead, Stretch stretch, float size)
{
    float *values = scene->excerpt->leads[lead].values;
    float left = values[stretch.from];
    float slope = (values[stretch.to - 1] - left) / (float)(stretch.to - stretch.from);
    for (int tick = stretch.from; tick < stretch.to; tick++)
        values[tick] = left + slope * (float)(tick - stretch.from);
    add_noise(scene, lead, stretch, size * log_uniform(scene, 0.003, 0.03));
}

/* A tick between the T wave before a beat and its own P wave; `past_last` without such a beat. */
static int find_cut_before(const Scene *scene, guint beat, int past_last)
{
    const SceneBeat *beats = (SceneBeat *)scene->beats->data;
    if (beat == 0)
        return 0;
    return beat < scene->beats->len ? (beats[beat - 1].tick + 2 * beats[beat].tick) / 3 : past_last;
}

/* Silences all leads from late in one cycle to late in another. Returns where its beats were. */
static guint remove_beats(Scene *scene, const float *sizes, Stretch *stretch)
{
    const SceneBeat *beats = (SceneBeat *)scene->beats->data;
    guint first = 0;
    while (first < scene->beats->len && beats[first].tick < stretch->from)
        first++;
    guint end = first;
    while (end < scene->beats->len && beats[end].tick < stretch->to)
        end++;
    stretch->from = find_cut_before(scene, first, stretch->to - 1);
    stretch->to = MAX(find_cut_before(scene, end, scene->excerpt->length), stretch->from + 1);
    g_array_remove_range(scene->beats, first, end - first);
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++)
        silence(scene, lead, *stretch, sizes[lead]);
    return first;
}

static void add_pause(Scene *scene, const float *sizes)
{
    Stretch stretch = pick_stretch(scene, 1, 25);
    remove_beats(scene, sizes, &stretch);
    float interval = uniform(scene, 50, 110);
    float sigma = uniform(scene, 1.7, 2.8);
    int count = scene_chance(scene, 0.6) ? (int)((float)(stretch.to - stretch.from) / interval) : 0;
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++) {
        float height = either_sign(scene, sizes[lead] * uniform(scene, 0.04, 0.2));
        for (int i = 0; i < count; i++)
            add_bump(scene, lead, (float)stretch.from + ((float)i + 0.3F) * interval, sigma,
                     height);
    }
}

static void replace_by_noise(Scene *scene, const float *sizes)
{
    Stretch stretch = pick_stretch(scene, 5, 200);
    remove_beats(scene, sizes, &stretch);
    if (scene_chance(scene, 0.4)) {
        add_gait(scene, stretch, sizes, 2);
        return;
    }
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++)
        add_noise(scene, lead, stretch, sizes[lead] * log_uniform(scene, 0.03, 1));
}

/* Recorders put these before or after the ECG. */
static void add_calibration_pulses(Scene *scene, const float *sizes)
{
    Stretch stretch = pick_stretch(scene, 1, 20);
    remove_beats(scene, sizes, &stretch);
    int width = g_rand_int_range(scene->random, 9, 40);
    int period = width + g_rand_int_range(scene->random, 30, 100);
    int first = stretch.from + g_rand_int_range(scene->random, 5, 50);
    float height = sizes[0] * log_uniform(scene, 0.4, 2.5);
    float sigma = uniform(scene, 0.6, 1.1);
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++)
        for (int tick = first; tick < stretch.to; tick++)
            if ((tick - first) % period < width)
                add_bump(scene, lead, (float)tick, sigma,
                         height / (sigma * sqrtf(2 * (float)G_PI)));
}

/* A tachycardia, made of copies of one beat: a ventricular one if the scene has any. */
static void add_run(Scene *scene, const float *sizes)
{
    enum {
        BEFORE = 12,
        LENGTH = 48,
        FADE = 5,
    };
    if (scene->beats->len == 0)
        return;
    SceneBeat model = {0};
    for (int tries = 0; tries < 30 && model.label != ISO_BEAT_VENTRICULAR; tries++)
        model = g_array_index(scene->beats, SceneBeat,
                              g_rand_int_range(scene->random, 0, (int)scene->beats->len));
    if (model.label != ISO_BEAT_VENTRICULAR && model.label != ISO_BEAT_NORMAL)
        return;
    float copies[2][LENGTH];
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++) {
        const float *at = scene->excerpt->leads[lead].values + model.tick - BEFORE;
        for (int i = 0; i < LENGTH; i++)
            copies[lead][i] = (at[i] - at[0]) * fminf(1, (float)MIN(i, (LENGTH - i) / 3) / FADE);
    }

    Stretch stretch = pick_stretch(scene, 1.5, 15);
    guint place = remove_beats(scene, sizes, &stretch);
    int interval = g_rand_int_range(scene->random, 25, 44);
    SceneBeat beat = {place > 0 ? g_array_index(scene->beats, SceneBeat, place - 1).tick + 44
                                : BEFORE,
                      model.label == ISO_BEAT_NORMAL ? ISO_BEAT_SUPRAVENTRICULAR : model.label};
    for (; beat.tick + LENGTH - BEFORE < stretch.to;
         beat.tick += interval + scene_chance(scene, 0.3)) {
        for (int lead = 0; lead < scene->excerpt->lead_count; lead++)
            for (int i = 0; i < LENGTH; i++)
                scene->excerpt->leads[lead].values[beat.tick - BEFORE + i] += copies[lead][i];
        g_array_insert_val(scene->beats, place++, beat);
    }
}

static void change_size(Scene *scene)
{
    Stretch stretch = pick_stretch(scene, 3, 40);
    float common = log_uniform(scene, 0.2, 2.5);
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++) {
        float *values = scene->excerpt->leads[lead].values;
        float gain = common * log_uniform(scene, 0.7, 1.4);
        float old = values[stretch.from];
        for (int tick = stretch.from + 1; tick < scene->excerpt->length; tick++) {
            float step = values[tick] - old;
            old = values[tick];
            values[tick] = values[tick - 1] + (tick < stretch.to ? gain : 1) * step;
        }
    }
}

static void fail_lead(Scene *scene, const float *sizes)
{
    if (scene->excerpt->lead_count < 2)
        return;
    int lead = scene_chance(scene, 0.35) ? 0 : 1;
    Stretch stretch = pick_stretch(scene, 2, 100);
    silence(scene, lead, stretch, sizes[lead]);
    if (scene_chance(scene, 0.2))
        memset(scene->excerpt->leads[lead].lost + stretch.from, 1, stretch.to - stretch.from);
    else if (scene_chance(scene, 0.7))
        add_noise(scene, lead, stretch, sizes[lead] * log_uniform(scene, 0.05, 3));
}

static void prepare_leads(Scene *scene, float sizes[2])
{
    if (scene_chance(scene, 0.5))
        mix_leads(scene);
    for (int lead = 0; lead < scene->excerpt->lead_count; lead++)
        sizes[lead] = measure_size(scene, lead);
}

void distort_for_detector(Scene *scene)
{
    float sizes[2] = {0};
    prepare_leads(scene, sizes);
    if (scene_chance(scene, 0.25))
        compose_rhythm(scene, sizes);
    if (scene_chance(scene, 0.2))
        add_pops(scene, sizes);
    if (scene_chance(scene, 0.2))
        add_waves(scene, sizes, uniform(scene, 20, 34), uniform(scene, 2.8, 5), 1.5F);
    if (scene_chance(scene, 0.1))
        add_waves(scene, sizes, uniform(scene, -30, -14), uniform(scene, 1.7, 2.6), 0.4F);
    if (scene_chance(scene, 0.12))
        add_run(scene, sizes);
    if (scene_chance(scene, 0.15))
        add_pause(scene, sizes);
    if (scene_chance(scene, 0.03))
        add_calibration_pulses(scene, sizes);
    if (scene_chance(scene, 0.15))
        change_size(scene);
    if (scene_chance(scene, 0.06))
        replace_by_noise(scene, sizes);
    if (scene_chance(scene, 0.15))
        fail_lead(scene, sizes);
    if (scene_chance(scene, 0.25))
        add_gait(scene, pick_stretch(scene, 5, 90), sizes, 2.5);
    else if (scene_chance(scene, 0.6))
        add_bursts(scene, sizes, 0.55);
}

static void add_everyday_troubles(Scene *scene, const float *sizes)
{
    if (scene_chance(scene, 0.15))
        change_posture(scene);
    if (scene_chance(scene, 0.05))
        fail_lead(scene, sizes);
    if (scene_chance(scene, 0.15))
        add_pops(scene, sizes);
    if (scene_chance(scene, 0.1))
        add_gait(scene, pick_stretch(scene, 5, 90), sizes, 1.5);
    else if (scene_chance(scene, 0.3))
        add_bursts(scene, sizes, 0.3);
}

void distort_for_classifier(Scene *scene)
{
    float sizes[2] = {0};
    prepare_leads(scene, sizes);
    if (scene_chance(scene, 0.1))
        add_run(scene, sizes);
    add_everyday_troubles(scene, sizes);
}

void distort_rhythm(Scene *scene)
{
    float sizes[2] = {0};
    prepare_leads(scene, sizes);
    compose_rhythm(scene, sizes);
    add_everyday_troubles(scene, sizes);
}
