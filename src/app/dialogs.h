/* Small dialogs that several features need. All text is plain and translated. */
#pragma once

#include <gtk/gtk.h>

/* Called only when the user accepts. A file that was loading may replace the window's document
 * behind a dialog; text or a path to save to is then refused, and the user is told. */
typedef void (*IsoAnswerFunc)(GtkWindow *parent, const char *answer, gpointer data);

/* The answer is a path. `name` is the proposed file name when saving; `folder` may be NULL.
 * `free_data` may be NULL and runs whatever the user does. */
void iso_ask_path(GtkWindow *parent, GtkFileChooserAction action, const char *title,
                  const char *folder, const char *name, IsoAnswerFunc answered, gpointer data,
                  GDestroyNotify free_data);

/* One line of text. */
void iso_ask_text(GtkWindow *parent, const char *heading, const char *initial, const char *accept,
                  IsoAnswerFunc answered, gpointer data, GDestroyNotify free_data);

/* Returns the dialog, which emits "response" when it is closed. */
GtkWidget *iso_tell(GtkWindow *parent, const char *heading, const char *body);

/* Sets the name that screen readers give a widget. */
void iso_set_accessible_name(gpointer widget, const char *name);
