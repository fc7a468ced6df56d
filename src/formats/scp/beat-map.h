/* Section 4: where the beats are, and what compression did around each. Samples count from 0. */
#pragma once

#include "formats/scp/file.h"

/* Includes both ends; empty when `last` is less than `first`. */
typedef struct {
    gint64 first;
    gint64 last;
} IsoScpRange;

#define ISO_SCP_NO_RANGE ((IsoScpRange){-1, -2})
/* The type of the beats that the reference beat stands for. */
#define ISO_SCP_DOMINANT_TYPE 0

typedef struct {
    guint16 type;
    char label; /* IsoBeatClass */
    gint64 fiducial;
    IsoScpRange zone;      /* where the reference beat was subtracted */
    IsoScpRange protected; /* what bimodal compression keeps at the full rate */
} IsoScpBeat;

typedef struct {
    guint reference_ms;
    int reference_fiducial; /* -1 if unknown */
    GArray *beats;          /* IsoScpBeat */
    gboolean has_protected;
} IsoScpBeatMap;

void iso_scp_beat_map_init(IsoScpBeatMap *map);
void iso_scp_beat_map_clear(IsoScpBeatMap *map);
void iso_scp_beat_map_copy(IsoScpBeatMap *map, const IsoScpBeatMap *from);
/* Fills an initialised map. FALSE if the section ends before its last beat. */
gboolean iso_scp_beat_map_read(IsoScpBeatMap *map, IsoScpFile *file);
GByteArray *iso_scp_beat_map_write(const IsoScpBeatMap *map);
/* The bytes of the section's data that the map takes. */
gsize iso_scp_beat_map_size(const IsoScpBeatMap *map);
/* Where a beat's entry lies in the section's data. */
gsize iso_scp_beat_position(guint index);
/* Adds the tag that names each type's class, unless the reader's default is right. */
void iso_scp_beat_map_write_classes(const IsoScpBeatMap *map, guint16 section_crc, GArray *tags);

/* The samples of a reference beat of this length. */
gint64 iso_scp_reference_length(guint length_ms, guint interval_us);

/* Adds `factor` times the reference beat inside the zones. `first` is the place of samples[0]. */
void iso_scp_beat_map_add_reference(const IsoScpBeatMap *map, const gint32 *reference,
                                    gint64 reference_length, double factor, double *samples,
                                    gint64 first, gint64 count);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoScpBeatMap, iso_scp_beat_map_clear)
