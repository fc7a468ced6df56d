/* The one error domain. Messages are translated and name the file, the place and the cause. */
#pragma once

#include <glib.h>

#define ISO_ERROR (iso_error_quark())

typedef enum {
    ISO_ERROR_UNRECOGNISED, /* no format claims the content */
    ISO_ERROR_UNSUPPORTED,  /* a known format or feature that Isoline does not handle */
    ISO_ERROR_DAMAGED,
    ISO_ERROR_LIMIT,       /* past a stated limit of Isoline or of the target format */
    ISO_ERROR_NEEDS_RATE,  /* the file does not say; ask the user and open it again */
    ISO_ERROR_CHANGED,     /* the file shrank, vanished or was changed from outside */
    ISO_ERROR_INVALID,     /* a value that the user gave */
    ISO_ERROR_UNAVAILABLE, /* the record lacks what the request needs */
} IsoError;

GQuark iso_error_quark(void);

/* Sets the error and returns FALSE, so that a failure is one statement. */
gboolean iso_fail(GError **error, IsoError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The same for a failed system call: "PATH: what errno says", in the G_IO_ERROR domain. */
gboolean iso_fail_errno(GError **error, int saved_errno, const char *path);
