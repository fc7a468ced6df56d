/* The reader's lasting choices about the paper. */
#pragma once

#include <gtk/gtk.h>

#include "render/paper/palette.h"
#include "render/paper/setup.h"
#include "render/report/pages.h"

/* Projectors and adapters report sizes outside these, such as 16 by 9 mm. */
#define ISO_MIN_SCREEN_PX_MM 1.5
#define ISO_MAX_SCREEN_PX_MM 16.0

GSettings *iso_tracing_settings(void);
/* Fills all but the hidden and inverted channels, which belong to one record. */
void iso_tracing_read_setup(IsoPaperSetup *setup);
IsoPageSize iso_tracing_get_page_size(void);
const IsoPalette *iso_tracing_get_palette(void);
/* Redraws the widget whenever the palette changes. */
void iso_tracing_follow_palette(GtkWidget *widget);

/* As the reader calibrated it, else as the widget's monitor claims. */
double iso_tracing_get_screen_px_mm(GtkWidget *widget);
void iso_tracing_set_screen_px_mm(GtkWidget *widget, double px_per_mm);
