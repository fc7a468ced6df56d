/* Atomic writing: bytes go to a temporary file beside the target, which replaces it on commit. */
#pragma once

#include <glib.h>

typedef struct IsoOutput IsoOutput;

/* A replaced file keeps its permissions; a new one follows the umask. */
IsoOutput *iso_output_new(const char *path, GError **error);
/* For files that their owner alone may read. */
IsoOutput *iso_output_new_private(const char *path, GError **error);
/* Removes the temporary file unless it was committed. */
void iso_output_free(IsoOutput *output);

/* Buffered. The first failure is kept and given by the commit. */
void iso_output_write(IsoOutput *output, const void *bytes, gsize size);
void iso_output_write_text(IsoOutput *output, const char *text);
/* TRUE once a write has failed, so that a long export can stop early. */
gboolean iso_output_has_failed(const IsoOutput *output);
/* For libraries that write by themselves. Do not close it or mix it with iso_output_write(). */
int iso_output_get_fd(const IsoOutput *output);

/* Flushes and closes the temporary file; a commit does this itself where it is not yet done. */
gboolean iso_output_close(IsoOutput *output, GError **error);
gboolean iso_output_commit(IsoOutput *output, GError **error);
/* For a record of several files: no target is replaced until all are whole on disk. */
gboolean iso_output_commit_all(IsoOutput *const *outputs, gsize count, GError **error);

gboolean iso_write_file(const char *path, const void *bytes, gsize size, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoOutput, iso_output_free)
