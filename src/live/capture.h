/* Receives a stream on a thread of its own, records it and watches it, and reconnects. */
#pragma once

#include "formats/format.h"
#include "live/monitor.h"

typedef struct {
    const char *address; /* HOST:PORT */
    const char *stem;    /* of the recording's file; see iso_journal_new() */
    IsoReadOptions read; /* with a rate, lines of numbers are accepted */
    double retry_s;      /* how long a dropped link is tried again; may be infinite */
    IsoDetector detector;
    IsoAlertLimits limits;
} IsoCaptureOptions;

typedef enum {
    ISO_LINK_CONNECTING,
    ISO_LINK_RECEIVING,
    ISO_LINK_INTERRUPTED,
    ISO_LINK_CLOSED, /* for good: iso_capture_stop() tells why */
} IsoLinkState;

typedef struct {
    IsoTime time_us;
    char *text;     /* translated */
    gboolean alert; /* else a remark on the link */
} IsoCaptureEvent;

typedef struct IsoCapture IsoCapture;

IsoCapture *iso_capture_start(const IsoCaptureOptions *options, GError **error);
/* Closes the recording. Fails with what ended it, unless that was the sender or this call. */
gboolean iso_capture_stop(IsoCapture *capture, GError **error);
void iso_capture_free(IsoCapture *capture);

IsoLinkState iso_capture_get_state(IsoCapture *capture);
/* Both are NULL until the stream has described itself. */
IsoMonitor *iso_capture_get_monitor(IsoCapture *capture);
const IsoRecord *iso_capture_get_description(IsoCapture *capture);
/* The recording's file; NULL until it holds samples. */
const char *iso_capture_get_path(IsoCapture *capture);

/* The oldest event not yet taken, waiting so long for one; else NULL. */
IsoCaptureEvent *iso_capture_take_event(IsoCapture *capture, gint64 wait_us);
void iso_capture_event_free(IsoCaptureEvent *event);
void iso_capture_add_mark(IsoCapture *capture, IsoTime time_us, const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoCapture, iso_capture_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoCaptureEvent, iso_capture_event_free)
