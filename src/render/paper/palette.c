#include "render/paper/palette.h"

#include <string.h>

#define RGBA(hex, opacity)                                                                         \
    {                                                                                              \
        ((hex) >> 16) / 255.0, (((hex) >> 8) & 255) / 255.0, ((hex)&255) / 255.0, opacity          \
    }
#define RGB(hex) RGBA(hex, 1)

/* The classes stay apart for red-green blindness: blue against vermilion, and their letters. */
#define INKS_ON_LIGHT                                                                              \
    .other_trace = RGB(0x1c64c8), .accent = RGB(0x1456b8), .warning = RGB(0xa83200),               \
    .waves = {RGB(0x1a7f4b), RGB(0x1c64c8), RGB(0x8a4bb0)},                                        \
    .beats = {RGB(0x55595f), RGB(0x0868ac), RGB(0xc42b00), RGB(0x8a3fa8), RGB(0x7d6200)}
#define INKS_ON_DARK                                                                               \
    .other_trace = RGB(0x78aeed), .accent = RGB(0x8cbcf5), .warning = RGB(0xffb066),               \
    .waves = {RGB(0x6fd69b), RGB(0x78aeed), RGB(0xd0a0ee)},                                        \
    .beats = {RGB(0xaab0b6), RGB(0x62c0ff), RGB(0xff8560), RGB(0xdc9cf5), RGB(0xe8cc5a)}

static const IsoPalette palettes[] = {
    [ISO_THEME_LIGHT] =
        {
            .paper = RGB(0xfffcfa),
            .grid_minor = RGBA(0xe8645a, 0.16),
            .grid_major = RGBA(0xe0504a, 0.40),
            .trace = RGB(0x111114),
            .text = RGB(0x1c1c20),
            .dim_text = RGB(0x5c5c64),
            .rule = RGB(0xb8b8be),
            .shade = RGBA(0x606070, 0.16),
            INKS_ON_LIGHT,
        },
    [ISO_THEME_DARK] =
        {
            .paper = RGB(0x18191c),
            .grid_minor = RGBA(0xd08078, 0.15),
            .grid_major = RGBA(0xd08078, 0.38),
            .trace = RGB(0xeef2ee),
            .text = RGB(0xf0f0f2),
            .dim_text = RGB(0xa8aab0),
            .rule = RGB(0x55575e),
            .shade = RGBA(0xc0c0d0, 0.14),
            INKS_ON_DARK,
        },
    [ISO_THEME_HIGH_CONTRAST] =
        {
            .paper = RGB(0xffffff),
            .grid_minor = RGBA(0xd03030, 0.22),
            .grid_major = RGBA(0xc02020, 0.58),
            .trace = RGB(0x000000),
            .text = RGB(0x000000),
            .dim_text = RGB(0x202020),
            .rule = RGB(0x505050),
            .shade = RGBA(0x000000, 0.20),
            INKS_ON_LIGHT,
        },
    [ISO_THEME_HIGH_CONTRAST_DARK] =
        {
            .paper = RGB(0x000000),
            .grid_minor = RGBA(0xff9088, 0.18),
            .grid_major = RGBA(0xff9088, 0.45),
            .trace = RGB(0xffffff),
            .text = RGB(0xffffff),
            .dim_text = RGB(0xe4e4e4),
            .rule = RGB(0xb0b0b0),
            .shade = RGBA(0xffffff, 0.22),
            INKS_ON_DARK,
        },
    [ISO_THEME_PRINT] =
        {
            .paper = RGB(0xffffff),
            .grid_minor = RGBA(0xf06058, 0.35),
            .grid_major = RGBA(0xe84840, 0.62),
            .trace = RGB(0x000000),
            .text = RGB(0x000000),
            .dim_text = RGB(0x484848),
            .rule = RGB(0x989898),
            .shade = RGBA(0x000000, 0.10),
            INKS_ON_LIGHT,
        },
};

const IsoPalette *iso_palette_get(IsoTheme theme)
{
    return &palettes[theme];
}

const IsoPalette *iso_palette_for_screen(gboolean dark, gboolean high_contrast)
{
    if (high_contrast)
        return iso_palette_get(dark ? ISO_THEME_HIGH_CONTRAST_DARK : ISO_THEME_HIGH_CONTRAST);
    return iso_palette_get(dark ? ISO_THEME_DARK : ISO_THEME_LIGHT);
}

IsoColour iso_palette_beat(const IsoPalette *palette, char label)
{
    static const char letters[] = ISO_BEAT_LETTERS;
    const char *found = memchr(letters, label, G_N_ELEMENTS(palette->beats));
    return found ? palette->beats[found - letters] : palette->dim_text;
}

IsoColour iso_colour_fade(IsoColour colour, double opacity)
{
    colour.alpha *= opacity;
    return colour;
}

void iso_set_colour(cairo_t *cr, IsoColour colour)
{
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha);
}

void iso_fill_rectangle(cairo_t *cr, cairo_rectangle_t area, IsoColour colour)
{
    iso_set_colour(cr, colour);
    cairo_rectangle(cr, area.x, area.y, area.width, area.height);
    cairo_fill(cr);
}

void iso_stroke_line(cairo_t *cr, double x0, double y0, double x1, double y1, double width,
                     IsoColour colour)
{
    iso_set_colour(cr, colour);
    cairo_set_line_width(cr, width);
    cairo_move_to(cr, x0, y0);
    cairo_line_to(cr, x1, y1);
    cairo_stroke(cr);
}

double iso_device_unit(cairo_t *cr)
{
    double x = 1;
    double y = 0;
    cairo_user_to_device_distance(cr, &x, &y);
    return 1 / hypot(x, y);
}

gboolean iso_draws_pixels(cairo_t *cr)
{
    cairo_surface_t *target = cairo_get_group_target(cr);
    double scale_x;
    double scale_y;
    cairo_surface_get_device_scale(target, &scale_x, &scale_y);
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    return cairo_surface_get_type(target) == CAIRO_SURFACE_TYPE_IMAGE && scale_x == 1 &&
           scale_y == 1 && matrix.xy == 0 && matrix.yx == 0 && matrix.xx > 0 && matrix.yy > 0;
}
