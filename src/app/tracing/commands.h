/* The commands of the Tracing view, and the small menus on the view that offer some of them. */
#pragma once

#include "app/feature.h"

typedef enum {
    ISO_TRACING_MENU_LAYOUT,
    ISO_TRACING_MENU_SPEED,
    ISO_TRACING_MENU_GAIN,
    ISO_TRACING_MENU_FILTERS,
    ISO_TRACING_MENU_OVERLAYS,
    ISO_TRACING_MENU_CONTEXT,
} IsoTracingMenu;

extern const IsoCommand iso_tracing_commands[];

GMenuModel *iso_tracing_make_menu(IsoTracingMenu which);
