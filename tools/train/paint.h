/* Random numbers, bumps and noise for altering a scene. */
#pragma once

#include "scene.h"

typedef struct {
    int from;
    int to;
} Stretch;

float uniform(Scene *scene, double low, double high);
float log_uniform(Scene *scene, double low, double high);
float either_sign(Scene *scene, float value);
/* Of unit variance. */
float white(Scene *scene);
Stretch pick_stretch(Scene *scene, double min_s, double max_s);

/* A Gaussian; its centre and sigma are in ticks. */
void add_bump(Scene *scene, int lead, float centre, float sigma, float height);
/* Random kicks and hiss through a resonator: from wander and electrode motion up to tremor. */
void add_noise(Scene *scene, int lead, Stretch stretch, float rms);
