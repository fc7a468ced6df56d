/* What must always be in view: who, when, the main measurements, and whether they are confirmed. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

#define ISO_TYPE_IDENTITY_BAR (iso_identity_bar_get_type())
G_DECLARE_FINAL_TYPE(IsoIdentityBar, iso_identity_bar, ISO, IDENTITY_BAR, GtkBox)

void iso_identity_bar_show(IsoIdentityBar *self, IsoDocument *document);
