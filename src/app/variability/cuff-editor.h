/* The list of a document's cuff readings, with a row to add one. */
#pragma once

#include <gtk/gtk.h>

#include "app/document.h"

#define ISO_TYPE_CUFF_EDITOR (iso_cuff_editor_get_type())
G_DECLARE_FINAL_TYPE(IsoCuffEditor, iso_cuff_editor, ISO, CUFF_EDITOR, GtkBox)

/* Call it once. */
void iso_cuff_editor_set_document(IsoCuffEditor *self, IsoDocument *document);
/* Puts the keyboard focus on the new reading. */
void iso_cuff_editor_begin(IsoCuffEditor *self);
