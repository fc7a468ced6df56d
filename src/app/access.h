/* What GTK 4.8 leaves undone for the keyboard and for screen readers. */
#pragma once

#include <gtk/gtk.h>

/* The `focus` of a class that overrides `grab_focus`. GTK's own enters a widget by grabbing the
 * focus, so Tab would pass over all that stands before the preferred child. */
gboolean iso_access_focus_children(GtkWidget *widget, GtkDirectionType direction);

/* The focus goes to a button inside, which would be announced by its class. */
void iso_access_name_drop_down(GtkDropDown *drop_down);

/* Names the row of a list or column view that holds `content`. */
void iso_access_name_row(GtkWidget *content, const char *name);

/* Makes Tab leave a list, where it would go through its every row. */
void iso_access_tab_over_list(GtkWidget *list);
