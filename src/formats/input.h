/* The bytes of a file, on disk or in memory, so that tests and fuzzers need no files.
 * Counted by reference and readable from any thread. */
#pragma once

#include <glib.h>

typedef struct IsoInput IsoInput;

IsoInput *iso_input_open(const char *path, GError **error);
/* `siblings` maps names to GBytes and stands for the folder; it may be NULL. */
IsoInput *iso_input_new_for_bytes(const char *name, GBytes *bytes, GHashTable *siblings);
IsoInput *iso_input_ref(IsoInput *input);
void iso_input_unref(IsoInput *input);

const char *iso_input_get_path(const IsoInput *input);
/* As it was on opening. */
gint64 iso_input_get_size(const IsoInput *input);

/* All `size` bytes or an error; ISO_ERROR_CHANGED if the file is no longer the one opened. */
gboolean iso_input_read(IsoInput *input, gint64 offset, void *buffer, gsize size, GError **error);
/* The whole content, or ISO_ERROR_LIMIT past `limit` bytes. */
GBytes *iso_input_read_all(IsoInput *input, gint64 limit, GError **error);

/* A file named relative to this one's folder; failing that, one whose name differs in case. */
IsoInput *iso_input_open_sibling(const IsoInput *input, const char *name, GError **error);
/* The sorted names in this one's folder that start with `prefix`. */
GPtrArray *iso_input_list_siblings(const IsoInput *input, const char *prefix);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoInput, iso_input_unref)
