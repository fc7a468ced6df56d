/* The limits of the episodes as the user has set them. */
#pragma once

#include <gtk/gtk.h>

#include "analysis/episodes/episode.h"

IsoLimits iso_holter_get_limits(void);

/* A field for each limit, bound to the settings. */
GtkWidget *iso_holter_thresholds_new(void);
