/* Plays a scene's own beats in a rhythm that the training records have too little of. */
#pragma once

#include "scene.h"

/* `sizes` holds each lead's QRS from peak to peak. A scene without a few normal beats that stand
 * clear of their neighbours stays as it is. */
void compose_rhythm(Scene *scene, const float *sizes);
