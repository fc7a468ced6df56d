/* The files and folders opened lately. They stay in Isoline's settings, not the desktop's list. */
#pragma once

#include <glib.h>

void iso_recent_add(const char *path);
/* The newest first. */
GStrv iso_recent_list(void);
void iso_recent_clear(void);
