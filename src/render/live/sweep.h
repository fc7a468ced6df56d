/* A monitor's sweep: the newest samples overwrite the oldest, behind a moving blank. */
#pragma once

#include "record/channel.h"
#include "render/paper/palette.h"

#define ISO_SWEEP_SPEED_MM_S 25.0

/* The latest stretch of some leads at one rate. */
typedef struct {
    const IsoChannel *const *leads;
    guint lead_count;
    const float *values; /* `count` for each lead, one lead after the other; NaN where missing */
    gint64 first;        /* the position of the first value in the stream */
    gint64 count;
    const GArray *beats; /* IsoBeat */
    double *levels;      /* of each lead, kept between frames to steady it; NaN at the start */
    guint sent_count;    /* the leads of the stream, of which `leads` may be a part */
} IsoSweep;

/* User units must be millimetres. Shows as many leads as the height allows. */
void iso_sweep_draw(cairo_t *cr, const IsoPalette *palette, const IsoSweep *sweep,
                    cairo_rectangle_t area);
/* Says how many leads a sweep of this height hides; NULL if none. */
char *iso_sweep_describe_hidden(const IsoSweep *sweep, double height_mm);
