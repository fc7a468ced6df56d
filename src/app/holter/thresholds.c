#include "app/holter/thresholds.h"

#include <glib/gi18n.h>

#include "app/feature.h"

IsoLimits iso_holter_get_limits(void)
{
    IsoLimits limits;
    for (IsoLimit limit = 0; limit < ISO_LIMIT_COUNT; limit++)
        limits.values[limit] =
            g_settings_get_double(iso_settings("holter"), iso_limit_info(limit)->key);
    return limits;
}

static void reset_limits(void)
{
    for (IsoLimit limit = 0; limit < ISO_LIMIT_COUNT; limit++)
        g_settings_reset(iso_settings("holter"), iso_limit_info(limit)->key);
}

GtkWidget *iso_holter_thresholds_new(void)
{
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, "margin-top", 6,
                     "margin-bottom", 6, "margin-start", 6, "margin-end", 6, NULL);

    for (IsoLimit limit = 0; limit < ISO_LIMIT_COUNT; limit++) {
        const IsoLimitInfo *info = iso_limit_info(limit);
        GtkWidget *field =
            gtk_spin_button_new_with_range(info->minimum, info->maximum, pow(10, -info->decimals));
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", _(info->label), "xalign", 0.0,
                                        "mnemonic-widget", field, NULL);
        /* A slip of the keyboard must not become the lowest or highest limit unseen. */
        gtk_spin_button_set_update_policy(GTK_SPIN_BUTTON(field), GTK_UPDATE_IF_VALID);
        g_settings_bind(iso_settings("holter"), info->key, field, "value", G_SETTINGS_BIND_DEFAULT);
        gtk_grid_attach(grid, label, 0, limit, 1, 1);
        gtk_grid_attach(grid, field, 1, limit, 1, 1);
    }

    GtkWidget *reset = gtk_button_new_with_label(_("Reset"));
    g_signal_connect(reset, "clicked", reset_limits, NULL);
    gtk_grid_attach(grid, reset, 1, ISO_LIMIT_COUNT, 1, 1);
    return GTK_WIDGET(grid);
}
