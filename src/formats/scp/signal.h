/* The leads of one file: first their description, then on request their samples. */
#pragma once

#include "formats/scp/beat-map.h"
#include "record/measurements.h"

#define ISO_SCP_NV_PER_MV 1e6
#define ISO_SCP_NV_PER_UV 1000
/* In the flags of section 3. */
#define ISO_SCP_SUBTRACTED 0x01
#define ISO_SCP_SIMULTANEOUS 0x04
#define ISO_SCP_SIMULTANEOUS_SHIFT 3
#define ISO_SCP_MAX_SIMULTANEOUS 31
#define ISO_SCP_LEAD_ENTRY_SIZE 9
/* In a MISSING tag, in place of a lead's index: nothing was recorded. */
#define ISO_SCP_ALL_LEADS 255

typedef struct {
    guint8 id;
    char *name;
    gint64 first; /* its place in the file's time, from 0 */
    gint64 count;
    double scale_mv; /* value = (sample - zero) * scale_mv; 0 if unknown */
    double zero;
    double shift_mv; /* what the writer took off the stored values */
    gint32 *samples; /* NULL until decoded */
} IsoScpLead;

/* The head of a section 5 or 6. */
typedef struct {
    guint nanovolts;
    guint interval_us; /* 0 if the file has no such section */
    scpecg_coding coding;
    gboolean bimodal;
    IsoCursor leads[G_MAXUINT8];
    gsize size; /* of the data that belongs to the standard */
} IsoScpStreams;

/* Counted by reference. The leads of `reference` and `rhythm` point into the file and end with it.
 */
typedef struct {
    GArray *leads; /* IsoScpLead */
    double rate_hz;
    gboolean lossy;
    GArray *gaps; /* IsoScpRange in which no lead was recorded, in order */
    IsoScpBeatMap map;
    gint64 numbered_from; /* what the file's sample numbers count before its first sample */

    gboolean subtracted;
    guint factor;      /* of bimodal compression; 1 without it */
    gboolean extended; /* Isoline's tags belong to these very samples */
    gboolean heal_force;
    scpecg_tables tables;
    guint8 *table_data; /* a sorted copy of section 2, which `tables` points into */
    IsoScpStreams reference;
    IsoScpStreams rhythm;
} IsoScpSignal;

/* Without leads and at the standard's defaults. */
IsoScpSignal *iso_scp_signal_new(void);
IsoScpSignal *iso_scp_signal_ref(IsoScpSignal *signal);
void iso_scp_signal_unref(IsoScpSignal *signal);
/* The pointer holds until the next lead is added. */
IsoScpLead *iso_scp_signal_add_lead(IsoScpSignal *signal, guint8 id, gint64 count);

/* Reads sections 2 to 4 and the heads of 5 and 6. */
IsoScpSignal *iso_scp_signal_describe(IsoScpFile *file, GError **error);
/* From the start of the file to the end of its last lead, in samples. */
gint64 iso_scp_signal_length(const IsoScpSignal *signal);

/* The rate that a whole number of microseconds stands for. */
double iso_scp_rate_from_interval(guint interval_us);
guint64 iso_scp_common_divisor(guint64 a, guint64 b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoScpSignal, iso_scp_signal_unref)
