#include "app/units.h"

#include <glib/gi18n.h>

static const struct {
    const char *key;
    const char *label;
} UNITS[] = {{NULL, N_("Unknown")}, {"mV", "mV"}, {"uV", "µV"}, {"V", "V"}};

void iso_units_fill(GtkDropDown *list)
{
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(UNITS); i++)
        gtk_string_list_append(labels, _(UNITS[i].label));
    gtk_drop_down_set_model(list, G_LIST_MODEL(labels));
}

const char *iso_unit_at(guint position)
{
    return position < G_N_ELEMENTS(UNITS) ? UNITS[position].key : NULL;
}

guint iso_unit_position(const char *unit)
{
    for (guint i = 0; i < G_N_ELEMENTS(UNITS); i++)
        if (g_strcmp0(UNITS[i].key, unit) == 0)
            return i;
    return 0;
}
