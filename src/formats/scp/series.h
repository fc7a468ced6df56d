/* The files of one recording, read by window. A file that stands alone is a series of one.
 * It is the record's `native` data. Counted by reference and readable from any thread. */
#pragma once

#include "formats/scp/signal.h"
#include "record/record.h"

#define ISO_SCP_FORMAT_ID "scp"

typedef struct IsoScpSeries IsoScpSeries;

typedef struct {
    char *name;
    guint32 number; /* in its tag; 0 without one */
    gint64 first;   /* its first frame in the record */
    gint64 length;
    guint checksum; /* of the file as it was on opening */
} IsoScpPart;

/* Starts with its first file, whose signal need not have its samples yet. Takes `file`. */
IsoScpSeries *iso_scp_series_new(IsoInput *input, IsoScpFile *file, IsoScpSignal *signal);
void iso_scp_series_unref(IsoScpSeries *series);
/* The series that a record was read from, or NULL. */
IsoScpSeries *iso_scp_series_of(const IsoRecord *record);

/* Adds a later file. FALSE if it does not go on from the others with the same leads and rate. */
gboolean iso_scp_series_add(IsoScpSeries *series, const char *name, const IsoScpFile *file,
                            const IsoScpSignal *signal, gint64 first);
/* Gives the record its channels and its native data. */
void iso_scp_series_attach(IsoScpSeries *series, IsoRecord *record);

guint iso_scp_series_count(const IsoScpSeries *series);
const IsoScpPart *iso_scp_series_get_part(const IsoScpSeries *series, guint index);
const IsoScpFile *iso_scp_series_get_first_file(const IsoScpSeries *series);
const IsoScpSignal *iso_scp_series_get_first_signal(const IsoScpSeries *series);
/* A new copy of a part; ISO_ERROR_CHANGED if it is no longer the file that was opened. */
IsoScpFile *iso_scp_series_load(IsoScpSeries *series, guint index, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoScpSeries, iso_scp_series_unref)
