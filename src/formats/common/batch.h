/* The files of one export: written one after another, committed together, and counted into the
 * outcome. In a dry run they are only counted. */
#pragma once

#include "base/output.h"
#include "formats/format.h"

typedef struct {
    gboolean dry_run;
    GPtrArray *outputs;
    GPtrArray *paths;
    gint64 size_bytes;
} IsoBatch;

void iso_batch_init(IsoBatch *batch, const IsoWriteOptions *options);
void iso_batch_clear(IsoBatch *batch);

/* Ends the file before. The main file comes last, so that it is the last to be replaced. */
gboolean iso_batch_begin(IsoBatch *batch, const char *path, GError **error);
gboolean iso_batch_write(IsoBatch *batch, const void *bytes, gsize size, GError **error);
gboolean iso_batch_commit(IsoBatch *batch, IsoWriteOutcome *outcome, GError **error);
/* The file being written; NULL in a dry run. */
IsoOutput *iso_batch_get_output(const IsoBatch *batch);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoBatch, iso_batch_clear)
