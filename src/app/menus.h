/* The main menu and the shortcuts window, both made from the command tables. */
#pragma once

#include <gtk/gtk.h>

GMenuModel *iso_main_menu_new(void);
GtkWindow *iso_shortcuts_window_new(void);
