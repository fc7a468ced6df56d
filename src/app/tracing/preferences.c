#include "app/tracing/preferences.h"

#include "app/feature.h"

#define NOMINAL_PX_MM (96 / 25.4)

GSettings *iso_tracing_settings(void)
{
    return iso_settings("tracing");
}

/* "off" gives 0. */
static double get_number(const char *key)
{
    g_autofree char *text = g_settings_get_string(iso_tracing_settings(), key);
    return g_ascii_strtod(text, NULL);
}

void iso_tracing_read_setup(IsoPaperSetup *setup)
{
    static const struct {
        const char *key;
        IsoOverlays flag;
    } overlays[] = {
        {"show-beats", ISO_OVERLAY_BEATS}, {"show-rr", ISO_OVERLAY_RR},
        {"show-waves", ISO_OVERLAY_WAVES}, {"show-all-waves", ISO_OVERLAY_ALL_WAVES},
        {"show-noise", ISO_OVERLAY_NOISE}, {"show-notes", ISO_OVERLAY_MARKS},
    };
    GSettings *settings = iso_tracing_settings();
    g_autofree char *layout = g_settings_get_string(settings, "layout");
    setup->layout = iso_layout_from_key(layout);
    setup->cabrera = g_settings_get_boolean(settings, "cabrera");
    setup->speed_mm_s = get_number("speed");
    setup->gain_mm_mv = get_number("gain");
    setup->filters =
        (IsoDisplayFilters){g_settings_get_boolean(settings, "baseline-filter"),
                            (int)get_number("mains-filter"), (int)get_number("low-pass-filter")};
    setup->overlays = 0;
    for (guint i = 0; i < G_N_ELEMENTS(overlays); i++) {
        if (g_settings_get_boolean(settings, overlays[i].key))
            setup->overlays |= overlays[i].flag;
    }
}

IsoPageSize iso_tracing_get_page_size(void)
{
    g_autofree char *size = g_settings_get_string(iso_tracing_settings(), "page-size");
    gboolean letter = g_str_equal(size, "local")
                          ? g_str_equal(gtk_paper_size_get_default(), GTK_PAPER_NAME_LETTER)
                          : g_str_equal(size, "letter");
    return letter ? ISO_PAGE_LETTER : ISO_PAGE_A4;
}

const IsoPalette *iso_tracing_get_palette(void)
{
    AdwStyleManager *style = adw_style_manager_get_default();
    return iso_palette_for_screen(adw_style_manager_get_dark(style),
                                  adw_style_manager_get_high_contrast(style));
}

void iso_tracing_follow_palette(GtkWidget *widget)
{
    g_signal_connect_object(adw_style_manager_get_default(), "notify",
                            G_CALLBACK(gtk_widget_queue_draw), widget, G_CONNECT_SWAPPED);
}

static GdkMonitor *find_monitor(GtkWidget *widget)
{
    GtkNative *native = gtk_widget_get_native(widget);
    GdkSurface *surface = native ? gtk_native_get_surface(native) : NULL;
    return surface ? gdk_display_get_monitor_at_surface(gtk_widget_get_display(widget), surface)
                   : NULL;
}

/* A calibration holds for one monitor at one resolution. */
static char *make_screen_key(GdkMonitor *monitor)
{
    if (!monitor)
        return g_strdup("");
    GdkRectangle geometry;
    gdk_monitor_get_geometry(monitor, &geometry);
    const char *model = gdk_monitor_get_model(monitor);
    g_autofree char *name = g_utf8_make_valid(model ? model : "", -1);
    return g_strdup_printf("%s %dx%d", name, geometry.width, geometry.height);
}

static gboolean is_plausible(double px_per_mm)
{
    return px_per_mm >= ISO_MIN_SCREEN_PX_MM && px_per_mm <= ISO_MAX_SCREEN_PX_MM;
}

double iso_tracing_get_screen_px_mm(GtkWidget *widget)
{
    GdkMonitor *monitor = find_monitor(widget);
    g_autofree char *key = make_screen_key(monitor);
    g_autoptr(GVariant) screens = g_settings_get_value(iso_tracing_settings(), "screen-scales");
    double px_per_mm = 0;
    if (!g_variant_lookup(screens, key, "d", &px_per_mm) && monitor) {
        GdkRectangle geometry;
        gdk_monitor_get_geometry(monitor, &geometry);
        px_per_mm = (double)geometry.width / MAX(1, gdk_monitor_get_width_mm(monitor));
    }
    return is_plausible(px_per_mm) ? px_per_mm : NOMINAL_PX_MM;
}

void iso_tracing_set_screen_px_mm(GtkWidget *widget, double px_per_mm)
{
    g_autofree char *key = make_screen_key(find_monitor(widget));
    g_autoptr(GVariant) screens = g_settings_get_value(iso_tracing_settings(), "screen-scales");
    GVariantBuilder builder;
    g_variant_builder_init(&builder, G_VARIANT_TYPE("a{sd}"));
    g_variant_builder_add(&builder, "{sd}", key, px_per_mm);

    GVariantIter iter;
    const char *other;
    double scale;
    g_variant_iter_init(&iter, screens);
    while (g_variant_iter_next(&iter, "{&sd}", &other, &scale)) {
        if (!g_str_equal(other, key))
            g_variant_builder_add(&builder, "{sd}", other, scale);
    }
    g_settings_set_value(iso_tracing_settings(), "screen-scales", g_variant_builder_end(&builder));
}
