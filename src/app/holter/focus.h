/* How Tab moves through the lists of the Holter view. */
#pragma once

#include <gtk/gtk.h>

/* Makes Tab leave a list, where GTK 4.8 would go through its every row. */
void iso_focus_list_as_one(GtkWidget *list);
