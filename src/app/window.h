/* The main window, as features see it. It emits "document-changed" without arguments. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define ISO_TYPE_WINDOW (iso_window_get_type())
G_DECLARE_FINAL_TYPE(IsoWindow, iso_window, ISO, WINDOW, AdwApplicationWindow)

IsoWindow *iso_window_new(GtkApplication *application);
/* The window that holds the widget; NULL if none does. */
IsoWindow *iso_window_of(GtkWidget *widget);

/* NULL with nothing open. */
IsoDocument *iso_window_get_document(IsoWindow *self);
/* Replaces the document without asking; app/files/open.h has the calls that ask. */
void iso_window_set_document(IsoWindow *self, IsoDocument *document);

/* The page's widget, made now if need be; NULL if the document has no such page. */
GtkWidget *iso_window_get_page(IsoWindow *self, const char *name);
/* Brings a view or a side panel to the front. */
void iso_window_show_page(IsoWindow *self, const char *name);
/* The name of the view in front; NULL with nothing open. */
const char *iso_window_get_view_name(IsoWindow *self);

/* Asks every command again whether it is enabled. Document and view changes do so already. */
void iso_window_update_commands(IsoWindow *self);

/* All of these take plain text, never markup. */
void iso_window_toast(IsoWindow *self, const char *text);
void iso_window_show_error(IsoWindow *self, const char *heading, const GError *error);
/* A banner that stays while the document does; the same `key` replaces it, NULL text removes it.
 * `button` and its `action` ("win.save") may be NULL. */
void iso_window_set_banner(IsoWindow *self, const char *key, const char *text, const char *button,
                           const char *action);
/* The same for what does not concern the document: it outlives that, and shows over a cover. */
void iso_window_set_standing_banner(IsoWindow *self, const char *key, const char *text,
                                    const char *button, const char *action);
/* Shows a widget, as the worklist, in place of the document, whose commands then rest. NULL, a
 * new document or showing a page takes it away. */
void iso_window_set_cover(IsoWindow *self, GtkWidget *cover);
GtkWidget *iso_window_get_cover(IsoWindow *self);
