/* A WFDB header file. Missing fields take the defaults of WFDB's header(5). */
#pragma once

#include "formats/input.h"
#include "formats/wfdb/packing.h"

#define ISO_WFDB_DEFAULT_GAIN 200.0
#define ISO_WFDB_MAX_FRAMES G_GINT64_CONSTANT(1000000000000)
#define ISO_WFDB_MAX_FRAME_SAMPLES 100000
/* Any number of so many digits is written back as it was read. */
#define ISO_WFDB_DIGITS 15
/* The name of a segment or signal file that does not exist. */
#define ISO_WFDB_NO_FILE "~"
/* A missing unit means millivolts, so values of no known unit are said to be converter units. */
#define ISO_WFDB_NO_UNIT "adu"

typedef struct {
    char *file;
    const IsoWfdbPacking *packing;
    gint64 frame_samples;
    gint64 skew_frames;
    gint64 offset; /* bytes before the first sample; in FLAC, samples */
    double gain;   /* steps per unit */
    gboolean has_gain;
    double baseline;
    char *unit;
    gint64 adc_bits;
    gint64 adc_zero;
    gint64 first_value;
    gint64 checksum;
    gboolean has_checksum;
    char *description; /* may be empty */
} IsoWfdbSignal;

typedef struct {
    char *name;
    gint64 frames;
} IsoWfdbSegment;

typedef struct {
    double frame_rate_hz;
    char *counter; /* the counter frequency and base as written; may be NULL */
    gint64 frames; /* 0 if not stated */
    char *date;    /* canonical or NULL, as the next */
    char *time;
    gint64 declared_signals;
    GString *body;       /* the signal or segment lines as written */
    GArray *signals;     /* IsoWfdbSignal */
    GArray *segments;    /* IsoWfdbSegment; empty in an ordinary record */
    GPtrArray *comments; /* what follows each '#' */
    GPtrArray *warnings; /* translated */
} IsoWfdbHeader;

IsoWfdbHeader *iso_wfdb_header_read(IsoInput *input, GError **error);
void iso_wfdb_header_free(IsoWfdbHeader *header);

/* Appends a copy of the signal and returns it; the pointer holds until the next is added. */
IsoWfdbSignal *iso_wfdb_header_add_signal(IsoWfdbHeader *header, const IsoWfdbSignal *signal);

static inline IsoWfdbSignal *iso_wfdb_header_get_signal(const IsoWfdbHeader *header, guint index)
{
    return &g_array_index(header->signals, IsoWfdbSignal, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoWfdbHeader, iso_wfdb_header_free)
