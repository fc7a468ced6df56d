#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>

#include "app/feature.h"
#include "app/files/open.h"
#include "base/install.h"

#define RESOURCES "/org/isoline/Isoline/"

/* AdwApplication loads the top one by itself. */
static void load_feature_styles(void)
{
    g_auto(GStrv) folders = g_resources_enumerate_children(RESOURCES, 0, NULL);
    for (char **folder = folders; *folder; folder++) {
        g_autofree char *path = g_strconcat(RESOURCES, *folder, "style.css", NULL);
        if (!g_resources_get_info(path, 0, NULL, NULL, NULL))
            continue;
        g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
        gtk_css_provider_load_from_resource(provider, path);
        gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                                   GTK_STYLE_PROVIDER(provider),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
}

static void apply_appearance(GSettings *settings)
{
    g_autofree char *appearance = g_settings_get_string(settings, "appearance");
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_str_equal(appearance, "dark") ? ADW_COLOR_SCHEME_FORCE_DARK
                                       : g_str_equal(appearance, "light")
                                           ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                           : ADW_COLOR_SCHEME_DEFAULT);
}

static void on_startup(GApplication *application)
{
    gtk_window_set_default_icon_name(ISO_APP_ID);
    load_feature_styles();
    g_signal_connect(iso_settings(NULL), "changed::appearance", G_CALLBACK(apply_appearance), NULL);
    apply_appearance(iso_settings(NULL));
}

static void on_activate(GtkApplication *application)
{
    gtk_window_present(GTK_WINDOW(iso_window_new(application)));
}

static void on_open(GtkApplication *application, GFile **files, int count)
{
    for (int i = 0; i < count; i++) {
        IsoWindow *window = iso_window_new(application);
        gtk_window_present(GTK_WINDOW(window));
        iso_open_location(window, files[i]);
    }
}

static int on_options(GApplication *application, GVariantDict *options)
{
    if (g_variant_dict_contains(options, "version")) {
        g_print("isoline %s\n", ISO_VERSION);
        return EXIT_SUCCESS;
    }
    if (!gtk_init_check()) {
        g_printerr("%s\n", _("There is no display to open a window on. Without one, use "
                             "isoline-cli; “isoline-cli --help” lists its commands."));
        return EXIT_FAILURE;
    }
    return -1;
}

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    iso_bind_translations();
    g_set_application_name("Isoline");
    /* A file size limit then fails the write, and the edits stay in the window. */
    signal(SIGXFSZ, SIG_IGN);

    /* Each start is a process of its own, so that one crash takes no other reading with it. */
    g_autoptr(AdwApplication) application =
        adw_application_new(ISO_APP_ID, G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE);
    g_application_set_option_context_parameter_string(G_APPLICATION(application),
                                                      _("[FILE or FOLDER…]"));
    g_application_add_main_option(G_APPLICATION(application), "version", 0, 0, G_OPTION_ARG_NONE,
                                  _("Print the version"), NULL);
    g_signal_connect(application, "handle-local-options", G_CALLBACK(on_options), NULL);
    g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
    g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
    return g_application_run(G_APPLICATION(application), argc, argv);
}
