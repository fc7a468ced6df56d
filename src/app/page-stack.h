/* The views, or the side panels, of one window: a row of buttons and the pages behind them. */
#pragma once

#include "app/feature.h"

typedef struct IsoPageStack IsoPageStack;

/* Fills `switcher` with a button for each page and gives the window the actions "page-NAME". */
IsoPageStack *iso_page_stack_new(IsoWindow *window, gboolean panels, GtkBox *switcher,
                                 GtkStack *stack);
void iso_page_stack_free(IsoPageStack *self);

/* Drops the widgets of the last document. `document` may be NULL. */
void iso_page_stack_set_document(IsoPageStack *self, IsoDocument *document);
/* Offers the pages that apply now, and shows `preferred`, else the first, if none is in front. */
void iso_page_stack_update(IsoPageStack *self, const char *preferred);

/* NULL if there is no such page or it does not apply. */
GtkWidget *iso_page_stack_get(IsoPageStack *self, const char *name);
GtkWidget *iso_page_stack_show(IsoPageStack *self, const char *name);
const char *iso_page_stack_get_shown(const IsoPageStack *self);
