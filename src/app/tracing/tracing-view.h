/* The Tracing view: the paper, its tools and its scroll bars. */
#pragma once

#include "app/tracing/paper.h"

#define ISO_TYPE_TRACING_VIEW (iso_tracing_view_get_type())
G_DECLARE_FINAL_TYPE(IsoTracingView, iso_tracing_view, ISO, TRACING_VIEW, GtkWidget)

GtkWidget *iso_tracing_view_new(IsoDocument *document);
IsoPaper *iso_tracing_view_get_paper(IsoTracingView *self);
void iso_tracing_view_show_leads(IsoTracingView *self);
