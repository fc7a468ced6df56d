/* The colours of everything that is drawn on paper or in a plot. */
#pragma once

#include <cairo.h>

#include "record/beat.h"

typedef struct {
    double red, green, blue, alpha;
} IsoColour;

typedef enum {
    ISO_THEME_LIGHT,
    ISO_THEME_DARK,
    ISO_THEME_HIGH_CONTRAST,
    ISO_THEME_HIGH_CONTRAST_DARK,
    ISO_THEME_PRINT,
} IsoTheme;

typedef struct {
    IsoColour paper;
    IsoColour grid_minor; /* both grid colours are translucent */
    IsoColour grid_major;
    IsoColour trace;
    IsoColour other_trace; /* an earlier ECG, or a second series */
    IsoColour text;
    IsoColour dim_text;
    IsoColour rule;     /* axes, frames and the lines of tables */
    IsoColour accent;   /* what the reader places: calipers, cursor, marks */
    IsoColour warning;  /* text that must not be missed */
    IsoColour shade;    /* translucent; over noise and gaps */
    IsoColour waves[3]; /* by IsoWaveKind: P, QRS, T */
    IsoColour beats[5]; /* in the order of ISO_BEAT_LETTERS */
} IsoPalette;

const IsoPalette *iso_palette_get(IsoTheme theme);
const IsoPalette *iso_palette_for_screen(gboolean dark, gboolean high_contrast);
/* `label` is an IsoBeatClass. */
IsoColour iso_palette_beat(const IsoPalette *palette, char label);

/* The colour with its alpha multiplied. */
IsoColour iso_colour_fade(IsoColour colour, double opacity);
void iso_set_colour(cairo_t *cr, IsoColour colour);
void iso_fill_rectangle(cairo_t *cr, cairo_rectangle_t area, IsoColour colour);
void iso_stroke_line(cairo_t *cr, double x0, double y0, double x1, double y1, double width,
                     IsoColour colour);
/* The size of one device unit, on a screen a pixel, in the present user units. */
double iso_device_unit(cairo_t *cr);
/* Whether `cr` draws straight to pixels, one for each device unit and not rotated. */
gboolean iso_draws_pixels(cairo_t *cr);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_t, cairo_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)
