/* The stochastic feedback model of a healthy rhythm (Ivanov, Nunes Amaral, Goldberger and
 * Stanley 1998): nine inputs each pull the interval toward the one that they prefer. */
#pragma once

#include <glib.h>

typedef struct IsoInags IsoInags;

IsoInags *iso_inags_new(guint32 seed);
void iso_inags_free(IsoInags *model);
double iso_inags_next_interval_s(IsoInags *model);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoInags, iso_inags_free)
