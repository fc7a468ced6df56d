/* Turns the features' command tables into a window's actions and shortcuts. */
#pragma once

#include "app/feature.h"

void iso_commands_install(IsoWindow *window);
void iso_commands_update(IsoWindow *window);
/* Gives the keys of the named commands to `run`, with the name, before the widget's children see
 * them. `names` ends with NULL. */
void iso_commands_capture_keys(GtkWidget *widget, const char *const *names, GtkShortcutFunc run);

/* The IsoCommands of one menu by section. Views and panels count as commands of the View menu. */
GPtrArray *iso_commands_list(IsoMenu menu);
/* NULL if there is no command of this name. */
const IsoCommand *iso_commands_find(const char *name);
/* Translated. */
const char *iso_menu_title(IsoMenu menu);
