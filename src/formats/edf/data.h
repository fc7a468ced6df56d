/* The data records of an EDF file, read by window. */
#pragma once

#include "formats/edf/header.h"
#include "record/channel.h"

/* The same bytes of every data record. */
typedef struct {
    IsoInput *input;
    gint64 offset; /* in the file, of those of the first record */
    gint64 record_bytes;
    gint64 size;
} IsoEdfSlice;

typedef void (*IsoEdfVisitor)(gint64 record, const guint8 *bytes, gpointer data);

gboolean iso_edf_slice_visit(const IsoEdfSlice *slice, gint64 first_record, gint64 records,
                             IsoEdfVisitor visit, gpointer data, GError **error);

/* Gives the channel the signal's samples, up to the padding, each IsoEdfStretch at its time. */
void iso_edf_attach_samples(IsoChannel *channel, IsoInput *input, const IsoEdfHeader *header,
                            const IsoEdfSignal *signal, const GArray *stretches,
                            IsoTime padding_us);
