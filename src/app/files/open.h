/* Opening recordings in a window. Each call first asks about unsaved changes. */
#pragma once

#include "app/window.h"

/* `options` may be NULL. Where the file lacks a rate, the user is asked for it. */
void iso_open_file(IsoWindow *window, const char *path, const IsoReadOptions *options);
/* A file, or a folder for the worklist. */
void iso_open_location(IsoWindow *window, GFile *location);
/* A record made in memory. */
void iso_open_record(IsoWindow *window, const IsoRecord *record);
/* Opens the recording that a left draft belongs to, which offers the draft. */
void iso_open_draft(IsoWindow *window, const char *draft_path);

/* Asks for the rate and unit of a file that does not state them, and opens it with those. */
void iso_ask_scale(IsoWindow *window, const char *path, gboolean needs_rate, double rate_hz);
