/* The units that a user can give to values whose source states none. */
#pragma once

#include <gtk/gtk.h>

/* Settings store a position in this list, so it may only grow at its end. */
void iso_units_fill(GtkDropDown *list);
/* As IsoReadOptions takes it; NULL for the first, which stands for unknown. */
const char *iso_unit_at(guint position);
guint iso_unit_position(const char *unit);
