/* A text field whose content becomes one edit when the typing stops.
 *
 * It emits "typed" at each change by the user, and "settled" after a pause, on Enter, when the
 * focus leaves and when the document is flushed. Undo on refused text emits "drop-refused". */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define ISO_TYPE_TEXT_FIELD (iso_text_field_get_type())
G_DECLARE_FINAL_TYPE(IsoTextField, iso_text_field, ISO, TEXT_FIELD, AdwBin)

/* `hint` shows in an empty field of one line; it may be NULL. */
IsoTextField *iso_text_field_new(IsoDocument *document, const char *name, gboolean several_lines,
                                 const char *hint);

char *iso_text_field_get_text(IsoTextField *self);
/* Does nothing while typed text has yet to settle. `text` may be NULL. */
void iso_text_field_set_text(IsoTextField *self, const char *text);
/* Marks the content as refused for this reason; NULL takes the mark away. */
void iso_text_field_set_problem(IsoTextField *self, const char *problem);
