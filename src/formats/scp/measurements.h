/* Sections 7 and 10: global and per-lead measurements, and pacemaker spikes. */
#pragma once

#include "formats/scp/draft.h"
#include "formats/scp/signal.h"

#define ISO_SCP_MAX_SPIKES G_MAXUINT8
#define ISO_SCP_NOT_COMPUTED 29999

typedef struct {
    guint16 time_ms; /* from the start of the file */
    gint16 amplitude_uv;
    guint8 type;
    guint8 source;
    guint16 width_us;
} IsoScpSpike;

/* NULL if the file has neither section, or no value in them. */
IsoMeasurements *iso_scp_measurements_read(IsoScpFile *file, const IsoScpSignal *signal);
/* A new list of IsoScpSpike. */
GArray *iso_scp_spikes_read(const IsoScpFile *file);

/* Replaces both sections. `measurements` may be NULL. `signal` names the leads and has the beats.
 */
void iso_scp_measurements_write(IsoScpDraft *draft, const IsoMeasurements *measurements,
                                const GArray *spikes, const IsoScpSignal *signal);
/* Cuts the maker's own data out of both sections. */
void iso_scp_measurements_trim(IsoScpDraft *draft);
