/* How broad a complex is, and where it starts. */
#pragma once

#include "analysis/beats/shape.h"

/* Three views of width that hold up in noise, where bounds do not. */
typedef struct {
    float slowness; /* size against slope */
    float duration; /* how long the slopes last, in ticks */
    float spread;   /* their standard deviation in time */
} IsoWidth;

IsoWidth iso_width_measure(IsoShapeView shape);
/* In ticks from the shape's middle. */
float iso_width_find_onset(IsoShapeView shape);
