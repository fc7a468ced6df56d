/* A stream being watched and recorded. It covers the window, and goes on while it is hidden. */
#pragma once

#include "app/live/playback.h"
#include "app/window.h"

#define ISO_TYPE_LIVE_VIEW (iso_live_view_get_type())
G_DECLARE_FINAL_TYPE(IsoLiveView, iso_live_view, ISO, LIVE_VIEW, GtkBox)

/* Takes `playback`, which is NULL unless the address is its own. Says why if it fails. */
void iso_live_start(IsoWindow *window, const char *address, const IsoReadOptions *read,
                    IsoPlayback *playback);
/* NULL while the window watches no stream. */
IsoLiveView *iso_live_view_of(IsoWindow *window);

typedef enum {
    ISO_LIVE_STOPPED, /* by the user */
    ISO_LIVE_ENDED,   /* by the sender or by a failure */
    ISO_LIVE_WINDOW_GONE,
} IsoLiveEnding;

/* Closes the recording and, where the user expects it, opens it for review. */
void iso_live_stop(IsoWindow *window, IsoLiveEnding ending);

void iso_live_view_toggle_freeze(IsoLiveView *self);
void iso_live_view_bookmark(IsoLiveView *self);
void iso_live_view_acknowledge(IsoLiveView *self);
/* The alerts not yet acknowledged, with their times; may be empty. */
const char *iso_live_view_get_alert_text(IsoLiveView *self);
