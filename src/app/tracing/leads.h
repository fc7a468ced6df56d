/* Hiding and inverting leads, and choosing which of the file's annotation sets is shown. */
#pragma once

#include "app/tracing/paper.h"

/* Shows the paper's present state; the paper must outlive it. */
GtkWidget *iso_leads_popover_new(IsoPaper *paper);

/* Both act on the chosen lead. */
void iso_leads_invert(IsoPaper *paper);
void iso_leads_hide(IsoPaper *paper);
void iso_leads_restore(IsoPaper *paper);
/* The next set, and after the last one none. */
void iso_leads_show_next_annotations(IsoPaper *paper);
