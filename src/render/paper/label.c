#include "render/paper/label.h"

#include <pango/pangocairo.h>

#define FONT_FAMILY "Cantarell, Sans"
#define BACKING_MARGIN_EM 0.2
/* The width of a text does not follow its size exactly. */
#define FITTED_SHARE 0.98

/* Each thread has one context, as Pango's font maps are not shared between threads. */
static PangoContext *get_context(void)
{
    static GPrivate key = G_PRIVATE_INIT(g_object_unref);
    PangoContext *context = g_private_get(&key);
    if (context)
        return context;

    context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    /* Without hinted metrics a text has the same width on screen and in print. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
    g_private_set(&key, context);
    return context;
}

/* The layout is in device units, each `unit` user units long. */
static PangoLayout *lay_out(const IsoLabelStyle *style, const char *text, double unit)
{
    PangoLayout *layout = pango_layout_new(get_context());
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family_static(font, FONT_FAMILY);
    pango_font_description_set_absolute_size(font, fmax(1, style->size / unit * PANGO_SCALE));
    pango_font_description_set_weight(font, style->bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);

    if (style->max_width > 0) {
        pango_layout_set_width(layout, pango_units_from_double(style->max_width / unit));
        pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
        if (style->max_lines > 0) {
            pango_layout_set_height(layout, -style->max_lines);
            pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
        }
    }
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    /* Pango counts the lines of each paragraph by itself. */
    if (style->max_lines > 0)
        g_strdelimit(valid, "\r\n", ' ');
    pango_layout_set_text(layout, valid, -1);
    return layout;
}

static cairo_rectangle_t get_extents(PangoLayout *layout, double unit)
{
    PangoRectangle logical;
    pango_layout_get_extents(layout, NULL, &logical);
    double scale = unit / PANGO_SCALE;
    return (cairo_rectangle_t){logical.x * scale, logical.y * scale, logical.width * scale,
                               logical.height * scale};
}

cairo_rectangle_t iso_label_measure(cairo_t *cr, const IsoLabelStyle *style, const char *text)
{
    double unit = iso_device_unit(cr);
    g_autoptr(PangoLayout) layout = lay_out(style, text, unit);
    return get_extents(layout, unit);
}

cairo_rectangle_t iso_label_draw(cairo_t *cr, double x, double y, const IsoLabelStyle *style,
                                 const char *text)
{
    double unit = iso_device_unit(cr);
    g_autoptr(PangoLayout) layout = lay_out(style, text, unit);
    cairo_rectangle_t extents = get_extents(layout, unit);
    cairo_rectangle_t area = {x, y, extents.width, extents.height};
    if (style->align != ISO_ALIGN_LEFT)
        area.x -= style->align == ISO_ALIGN_CENTRE ? area.width / 2 : area.width;
    if (style->middle)
        area.y -= area.height / 2;

    cairo_save(cr);
    cairo_new_path(cr);
    if (style->backing.alpha > 0) {
        double margin = BACKING_MARGIN_EM * style->size;
        iso_fill_rectangle(
            cr, (cairo_rectangle_t){area.x - margin, area.y, area.width + 2 * margin, area.height},
            style->backing);
    }
    iso_set_colour(cr, style->colour);
    cairo_move_to(cr, area.x - extents.x, area.y);
    cairo_scale(cr, unit, unit);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
    cairo_restore(cr);
    return area;
}

cairo_rectangle_t iso_label_printf(cairo_t *cr, double x, double y, const IsoLabelStyle *style,
                                   const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return iso_label_draw(cr, x, y, style, text);
}

cairo_rectangle_t iso_label_draw_fitted(cairo_t *cr, double x, double y, IsoLabelStyle style,
                                        double smallest_size, const char *text)
{
    style.max_lines = 1;
    IsoLabelStyle unbounded = style;
    unbounded.max_width = 0;
    double needed = iso_label_measure(cr, &unbounded, text).width;
    if (needed > style.max_width)
        style.size = fmax(smallest_size, FITTED_SHARE * style.size * style.max_width / needed);
    return iso_label_draw(cr, x, y, &style, text);
}
