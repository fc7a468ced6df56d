/* One WFDB signal file, read by window. Counted by reference and readable from any thread. */
#pragma once

#include "formats/wfdb/header.h"

typedef struct IsoWfdbFile IsoWfdbFile;

/* A file that a header names. A name that leads out of the header's folder, or into one that is
 * not there, counts by its last part. */
IsoInput *iso_wfdb_open_named(IsoInput *header_input, const char *name, GError **error);

/* The file `name`, with those of the header's signals that lie in it, counted from 0. */
IsoWfdbFile *iso_wfdb_file_open(IsoInput *header_input, const IsoWfdbHeader *header,
                                const char *name, GError **error);
IsoWfdbFile *iso_wfdb_file_ref(IsoWfdbFile *file);
void iso_wfdb_file_unref(IsoWfdbFile *file);

/* Closes the file and opens it for each read: a record may have thousands of segments. */
void iso_wfdb_file_release(IsoWfdbFile *file);

const char *iso_wfdb_file_get_path(const IsoWfdbFile *file);
gint64 iso_wfdb_file_count_frames(const IsoWfdbFile *file);
/* Samples as they lie in the file, without skew. Those past its end are invalid. */
gboolean iso_wfdb_file_read(IsoWfdbFile *file, guint signal, gint64 first, gint64 count,
                            gint32 *out, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoWfdbFile, iso_wfdb_file_unref)
