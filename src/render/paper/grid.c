#include "render/paper/grid.h"

#define MINOR_LINE_MM 0.08
#define MAJOR_LINE_MM 0.18
/* Below this many device units for each square, the lines would only tint the paper. */
#define MIN_SQUARE_UNITS 2.4
#define MAX_LINE_PIXELS 2
#define MINORS_PER_MAJOR 5
#define PULSE_FOOT_RATIO 0.15

typedef struct {
    const IsoPalette *palette;
    cairo_rectangle_t area;
    double origin_x;
    double origin_y;
    double pixel;       /* in millimetres */
    gboolean on_screen; /* lines are whole pixels wide there */
} Grid;

static void draw_lines(cairo_t *cr, const Grid *grid, gboolean vertical, gboolean major)
{
    if (!major && grid->on_screen && 1 / grid->pixel < MIN_SQUARE_UNITS)
        return;

    const cairo_rectangle_t *area = &grid->area;
    double origin = vertical ? grid->origin_x : grid->origin_y;
    double from = (vertical ? area->x : area->y) - origin;
    double to = from + (vertical ? area->width : area->height);
    double width = major ? MAJOR_LINE_MM : MINOR_LINE_MM;
    if (grid->on_screen)
        width = grid->pixel * fmax(1, fmin(MAX_LINE_PIXELS, round(width / grid->pixel)));
    gboolean snap = major && iso_draws_pixels(cr);

    iso_set_colour(cr, major ? grid->palette->grid_major : grid->palette->grid_minor);
    for (gint64 line = (gint64)ceil(from - width); (double)line <= to + width; line++) {
        if ((line % MINORS_PER_MAJOR == 0) != major)
            continue;
        double x = origin + (double)line - width / 2;
        double y = x;
        if (snap) {
            cairo_user_to_device(cr, &x, &y);
            x = round(x);
            y = round(y);
            cairo_device_to_user(cr, &x, &y);
        }
        if (vertical)
            cairo_rectangle(cr, x, area->y, width, area->height);
        else
            cairo_rectangle(cr, area->x, y, area->width, width);
    }
    cairo_fill(cr);
}

static void draw_paper_and_verticals(cairo_t *cr, const Grid *grid)
{
    iso_set_colour(cr, grid->palette->paper);
    cairo_paint(cr);
    draw_lines(cr, grid, TRUE, FALSE);
    draw_lines(cr, grid, TRUE, TRUE);
}

/* Vertical lines cross memory the slow way, so one row of pixels is drawn and repeated. */
static void repeat_one_row(cairo_t *cr, const Grid *grid)
{
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    cairo_save(cr);
    cairo_identity_matrix(cr);
    double left, top, right, bottom;
    cairo_clip_extents(cr, &left, &top, &right, &bottom);
    left = floor(left);

    g_autoptr(cairo_surface_t) row =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, MAX(1, (int)ceil(right - left)), 1);
    g_autoptr(cairo_t) row_cr = cairo_create(row);
    cairo_translate(row_cr, -left, -floor((top + bottom) / 2));
    cairo_transform(row_cr, &matrix);
    draw_paper_and_verticals(row_cr, grid);

    cairo_set_source_surface(cr, row, left, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_REPEAT);
    cairo_paint(cr);
    cairo_restore(cr);
}

void iso_grid_draw(cairo_t *cr, const IsoPalette *palette, cairo_rectangle_t area, double origin_x,
                   double origin_y)
{
    Grid grid = {palette,
                 area,
                 origin_x,
                 origin_y,
                 iso_device_unit(cr),
                 palette != iso_palette_get(ISO_THEME_PRINT)};
    cairo_save(cr);
    cairo_new_path(cr);
    cairo_rectangle(cr, area.x, area.y, area.width, area.height);
    cairo_clip(cr);
    if (iso_draws_pixels(cr))
        repeat_one_row(cr, &grid);
    else
        draw_paper_and_verticals(cr, &grid);
    draw_lines(cr, &grid, FALSE, FALSE);
    draw_lines(cr, &grid, FALSE, TRUE);
    cairo_restore(cr);
}

void iso_calibration_pulse_draw(cairo_t *cr, IsoColour colour, double x, double baseline,
                                double width_mm, double gain_mm_mv, double line_width)
{
    double foot = fmax(PULSE_FOOT_RATIO * width_mm, 3 * line_width);
    cairo_move_to(cr, x - foot, baseline);
    cairo_rel_line_to(cr, foot, 0);
    cairo_rel_line_to(cr, 0, -gain_mm_mv);
    cairo_rel_line_to(cr, width_mm, 0);
    cairo_rel_line_to(cr, 0, gain_mm_mv);
    cairo_rel_line_to(cr, foot, 0);
    iso_set_colour(cr, colour);
    cairo_set_line_width(cr, line_width);
    cairo_stroke(cr);
}
