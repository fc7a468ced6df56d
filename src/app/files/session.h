/* Keeps the edits of a window's document safe: saving, drafts, and asking before they are left. */
#pragma once

#include "app/window.h"
#include "study/filing.h"

/* For the document that the window has just been given. Takes `filing`, which is NULL for a
 * record without a file. */
void iso_session_begin(IsoWindow *window, IsoFiling *filing);
void iso_session_end(IsoWindow *window);

/* How the open file was read; NULL without one. */
const IsoReadOptions *iso_session_get_read_options(IsoWindow *window);

/* Says why if it fails. A record without a file gets the export dialog. */
gboolean iso_session_save(IsoWindow *window);

typedef void (*IsoLeaveFunc)(IsoWindow *window, gpointer data);

/* Calls `proceed` once the edits are saved or given up, and not if the user cancels. */
void iso_session_leave(IsoWindow *window, IsoLeaveFunc proceed, gpointer data,
                       GDestroyNotify free_data);
gboolean iso_session_may_leave(IsoWindow *window);
/* The leaving came to nothing, so edits that were given up count again. */
void iso_session_stay(IsoWindow *window);
