/* WFDB's storage formats: how samples lie in the bytes of a signal file. */
#pragma once

#include <glib.h>

#define ISO_WFDB_FORMAT_NULL 0        /* a signal without samples */
#define ISO_WFDB_FORMAT_DIFFERENCES 8 /* each byte is the step from the sample before */

typedef struct {
    int format;
    int bits;          /* of a sample; the lowest value of that width means "invalid" */
    int group_samples; /* the least number of samples that fills whole bytes; 0 for FLAC */
    int group_bytes;
} IsoWfdbPacking;

/* NULL for a format that WFDB does not define. */
const IsoWfdbPacking *iso_wfdb_packing_find(int format);

gint64 iso_wfdb_packing_count_samples(const IsoWfdbPacking *packing, gint64 size_bytes);

/* Unpacks `count` samples, from number `first` in steps of `stride`. `bytes` starts at a group
 * and has ISO_WFDB_UNPACK_SLACK readable bytes after the last one that is needed. */
void iso_wfdb_unpack(const IsoWfdbPacking *packing, const guint8 *bytes, gsize first, gsize stride,
                     gsize count, gint32 *out);
#define ISO_WFDB_UNPACK_SLACK 32

/* Packs samples in format 16, 24, 32, 80 or 212, and returns the number of bytes. `out` has
 * room for four bytes a sample. */
gsize iso_wfdb_pack(const IsoWfdbPacking *packing, const gint32 *samples, gsize count, guint8 *out);
