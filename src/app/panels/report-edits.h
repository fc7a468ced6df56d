/* The edits of the Report panel and their commands. */
#pragma once

#include "app/window.h"

/* `index` counts in the report as it shows. */
void iso_edit_drop_statement(IsoDocument *document, guint index);
void iso_edit_accept_statement(IsoDocument *document, const IsoStatement *statement);
void iso_edit_set_comment(IsoDocument *document, const char *text);

/* These ask the user for text first. */
void iso_ask_change_statement(IsoWindow *window, guint index);
void iso_ask_add_statement(IsoWindow *window);
void iso_ask_confirm_report(IsoWindow *window);
gboolean iso_can_confirm_report(IsoWindow *window);
