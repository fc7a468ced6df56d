/* One SCP-ECG file, split into its sections, and the log of what parsing finds wrong with it. */
#pragma once

#include "formats/input.h"
#include "formats/scp/section.h"
#include "formats/scp/tags.h"

typedef struct {
    GBytes *bytes;
    GArray *sections; /* IsoScpSection, in the order of the pointers */
    GArray *lost_ids; /* guint16: sections whose pointer leads nowhere */
    GArray *tags;     /* IsoScpTag of section 1 */
    guint8 version;
    guint8 charset;
    gboolean crc_matches;
    gsize stated_size;
    gboolean prince; /* in the Prince 180D's own framing */

    GPtrArray *warnings;   /* sentences for whoever opens the file */
    GPtrArray *departures; /* from the standard, each with its place */
} IsoScpFile;

/* The largest file that is read; one of version 2 cannot reach a tenth of it. */
#define ISO_SCP_MAX_FILE_BYTES ((gint64)512 << 20)

IsoScpFile *iso_scp_file_new(GBytes *bytes, GError **error);
IsoScpFile *iso_scp_file_load(IsoInput *input, GError **error);
void iso_scp_file_free(IsoScpFile *file);

/* NULL if the file has no such section. */
const IsoScpSection *iso_scp_file_find(const IsoScpFile *file, guint id);
/* What follows the section's header; empty if the file has no such section. */
IsoCursor iso_scp_file_data(const IsoScpFile *file, guint id);
/* The CRC in the section's header, or 0. */
guint16 iso_scp_file_stored_crc(const IsoScpFile *file, guint id);

/* Logs a departure at a position in the section's data. */
void iso_scp_file_depart(IsoScpFile *file, guint id, gsize position, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* The same for one that puts values in doubt, which is also a warning. */
void iso_scp_file_warn(IsoScpFile *file, guint id, gsize position, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Adds a warning that is no departure. */
void iso_scp_file_caution(IsoScpFile *file, const char *text);
/* Logs a departure that stops the reading. Returns FALSE. */
gboolean iso_scp_file_fail(IsoScpFile *file, guint id, gsize position, GError **error,
                           const char *format, ...) G_GNUC_PRINTF(5, 6);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoScpFile, iso_scp_file_free)
