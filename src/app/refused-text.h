/* Text in a patient field that is not valid. It is in no review, so the reader is asked before
 * anything goes ahead that would lose it or leave it out. */
#pragma once

#include "app/window.h"

/* `typed` is NULL once the field holds a valid value again. The document emits "drop-refused" when
 * the reader gives the text up. */
void iso_refused_text_set(IsoDocument *document, IsoField field, const char *typed);
gboolean iso_refused_text_exists(IsoDocument *document);

/* Returns the dialog, whose "response::discard" comes after the text has gone. */
GtkWidget *iso_refused_text_ask(IsoWindow *window);
