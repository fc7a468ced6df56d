/* One lead of an aECG sequence set. */
#pragma once

#include "formats/aecg/read.h"

typedef struct {
    const char *name;
    gboolean is_ecg;
    const char *unit; /* "" if the scale is unknown */
    double scale;
    double zero;
    gint32 *samples;
    gint64 count;
} IsoAecgSequence;

/* Fills a zeroed `sequence` from an element that has digits. */
gboolean iso_aecg_sequence_read(IsoAecgSequence *sequence, const xmlNode *node,
                                const IsoAecgReader *reader, GError **error);
/* Warns of values that a heart does not give. */
void iso_aecg_sequence_check(const IsoAecgSequence *sequence, IsoRecord *record);
void iso_aecg_sequence_clear(IsoAecgSequence *sequence);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoAecgSequence, iso_aecg_sequence_clear)
