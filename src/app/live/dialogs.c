#include "app/live/dialogs.h"

#include <glib/gi18n.h>

#include "app/access.h"
#include "app/feature.h"
#include "app/live/live-view.h"
#include "app/units.h"

/* Each control has the name of its settings key. */
static void bind_key(GtkBuilder *builder, const char *key, const char *property)
{
    g_settings_bind(iso_settings("live"), key, gtk_builder_get_object(builder, key), property,
                    G_SETTINGS_BIND_DEFAULT);
}

/* A spin button takes over what was typed when it loses the focus, which a key that answers the
 * dialog does not bring about. Call this before connecting to a response. */
static void bind_number(GtkBuilder *builder, const char *key)
{
    GObject *spin = gtk_builder_get_object(builder, key);
    bind_key(builder, key, "value");
    g_object_set(gtk_editable_get_delegate(GTK_EDITABLE(spin)), "activates-default", TRUE, NULL);
    g_signal_connect_object(gtk_builder_get_object(builder, "dialog"), "response",
                            G_CALLBACK(gtk_spin_button_update), spin, G_CONNECT_SWAPPED);
}

static void present(AdwMessageDialog *dialog, IsoWindow *window, const char *default_response,
                    GObject *focus)
{
    adw_message_dialog_set_default_response(dialog, default_response);
    gtk_window_set_transient_for(GTK_WINDOW(dialog), GTK_WINDOW(window));
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(focus));
}

static void on_connect(IsoWindow *window)
{
    GSettings *settings = iso_settings("live");
    g_autofree char *address = g_strstrip(g_settings_get_string(settings, "address"));
    const IsoReadOptions read = {g_settings_get_double(settings, "line-rate"),
                                 iso_unit_at(g_settings_get_uint(settings, "line-unit"))};
    iso_live_start(window, address, &read, NULL);
}

void iso_ask_connection(IsoWindow *window)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/isoline/Isoline/live/connect-dialog.ui");
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(gtk_builder_get_object(builder, "dialog"));
    GtkDropDown *unit = GTK_DROP_DOWN(gtk_builder_get_object(builder, "line-unit"));
    iso_units_fill(unit);
    iso_access_name_drop_down(unit);
    bind_key(builder, "address", "text");
    bind_number(builder, "line-rate");
    bind_key(builder, "line-unit", "selected");
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "connect", _("C_onnect"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "connect", ADW_RESPONSE_SUGGESTED);
    g_signal_connect_object(dialog, "response::connect", G_CALLBACK(on_connect), window,
                            G_CONNECT_SWAPPED);
    present(dialog, window, "connect", gtk_builder_get_object(builder, "address"));
}

void iso_ask_alert_settings(IsoWindow *window)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/isoline/Isoline/live/alerts-dialog.ui");
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(gtk_builder_get_object(builder, "dialog"));
    bind_number(builder, "high-rate");
    bind_number(builder, "low-rate");
    bind_number(builder, "pause");
    bind_key(builder, "contact", "text");
    adw_message_dialog_add_response(dialog, "close", _("_Close"));
    present(dialog, window, "close", gtk_builder_get_object(builder, "contact"));
}
