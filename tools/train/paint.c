#include "paint.h"

float uniform(Scene *scene, double low, double high)
{
    return (float)g_rand_double_range(scene->random, low, high);
}

float log_uniform(Scene *scene, double low, double high)
{
    return expf(uniform(scene, log(low), log(high)));
}

float either_sign(Scene *scene, float value)
{
    return scene_chance(scene, 0.5) ? value : -value;
}

float white(Scene *scene)
{
    guint32 bits = g_rand_int(scene->random);
    return ((float)(bits & 0xFFFF) - (float)(bits >> 16)) / 26755;
}

Stretch pick_stretch(Scene *scene, double min_s, double max_s)
{
    int total = scene->excerpt->length;
    int length = (int)(log_uniform(scene, min_s, max_s) * ISO_TICKS_PER_S);
    int from = g_rand_int_range(scene->random, -length / 4, MAX(1, total - length / 2));
    return (Stretch){MAX(0, from), MIN(total, from + length)};
}

void add_bump(Scene *scene, int lead, float centre, float sigma, float height)
{
    int to = (int)fminf((float)scene->excerpt->length, centre + 4 * sigma);
    for (int tick = (int)fmaxf(0, centre - 4 * sigma); tick < to; tick++) {
        float distance = ((float)tick - centre) / sigma;
        scene->excerpt->leads[lead].values[tick] += height * expf(-distance * distance / 2);
    }
}

void add_noise(Scene *scene, int lead, Stretch stretch, float rms)
{
    int count = stretch.to - stretch.from;
    g_autofree float *noise = g_new(float, count + 1);
    gboolean muscle = scene_chance(scene, 0.25);
    float angle = 2 * (float)G_PI *
                  (muscle ? uniform(scene, 10, 28) : log_uniform(scene, 1.5, 11)) / ISO_TICKS_PER_S;
    float radius = expf(-angle * uniform(scene, 0.3, 0.9));
    float pull = 2 * radius * cosf(angle);
    float kick_rate = log_uniform(scene, 0.3, 8) / ISO_TICKS_PER_S;
    float hiss = log_uniform(scene, 0.02, muscle ? 2 : 0.5);
    float drift = scene_chance(scene, 0.5) ? uniform(scene, 0, 0.7) : 0;
    float drive[2] = {0};
    float state[2] = {0};
    float slow = 0;
    float swell = 0;
    double energy = 1e-9;
    for (int i = 0; i < count; i++) {
        swell = 0.97F * swell + 0.15F * white(scene);
        float push =
            hiss * white(scene) * (1 + swell) + (scene_chance(scene, kick_rate) ? white(scene) : 0);
        float next =
            (push + 2 * drive[0] + drive[1]) + pull * state[0] - radius * radius * state[1];
        drive[1] = drive[0];
        drive[0] = push;
        state[1] = state[0];
        state[0] = next;
        slow = 0.93F * slow + drift * next / 3;
        noise[i] = next + slow;
        energy += noise[i] * noise[i];
    }
    float gain = (muscle ? rms / 2 : rms) / (float)sqrt(energy / MAX(1, count));
    for (int i = 0; i < count; i++)
        scene->excerpt->leads[lead].values[stretch.from + i] +=
            gain * noise[i] * fminf(1, (float)MIN(i, count - i) / 10);
}
