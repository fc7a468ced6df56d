/* What sections 2 to 6 of one file are to hold, before it is coded. */
#pragma once

#include "formats/scp/beat-map.h"

/* The values of a section 5 or 6. */
typedef struct {
    guint nanovolts;
    guint interval_us;
    guint lead_count;
    gint64 length;  /* of each lead; 0 for no section */
    gint32 *values; /* lead after lead */
} IsoScpTrace;

typedef struct {
    gint64 frames;
    IsoScpTrace rhythm;
    IsoScpTrace reference;
    IsoScpBeatMap map;
    gboolean subtracted;
    gboolean bimodal;
    gboolean beats_are_fixed; /* they are results, so compression may not move or drop them */
} IsoScpContent;

/* Gives the trace `length` zeros for each lead, in place of what it held. */
void iso_scp_trace_allocate(IsoScpTrace *trace, guint lead_count, gint64 length);

static inline gint32 *iso_scp_trace_lead(const IsoScpTrace *trace, guint lead)
{
    return trace->values + lead * trace->length;
}

void iso_scp_content_init(IsoScpContent *content);
void iso_scp_content_clear(IsoScpContent *content);
/* Into cleared or zeroed content. */
void iso_scp_content_copy(IsoScpContent *content, const IsoScpContent *from);
/* Makes room for a reference beat of at least `length` samples; the file counts it in ms. */
void iso_scp_content_allocate_reference(IsoScpContent *content, gint64 length);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoScpContent, iso_scp_content_clear)
