/* Troubles that the training records have too little of. All are synthetic. */
#pragma once

#include "scene.h"

/* Noise, tall waves, pauses, fast runs, changes of size and failing leads. */
void distort_for_detector(Scene *scene);
/* Other lead directions, milder noise and fast runs. */
void distort_for_classifier(Scene *scene);
/* The same troubles over a composed rhythm. */
void distort_rhythm(Scene *scene);
