/* How Tab moves through the Holter view. */
#pragma once

#include <adwaita.h>

/* The `focus` method of an AdwBin with a `grab_focus` of its own. GTK would call that for Tab too,
 * and pass over the controls before the one that it picks. */
gboolean iso_focus_bin_child(GtkWidget *bin, GtkDirectionType direction);
/* Makes Tab leave a list, where GTK 4.8 would go through its every row. */
void iso_focus_list_as_one(GtkWidget *list);
