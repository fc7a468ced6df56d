/* A stream's first packet: its channels and its patient. */
#pragma once

#include "formats/stream/packet.h"
#include "record/record.h"

/* Describes the stored channels under a new random identity. */
gboolean iso_description_append(GByteArray *out, const IsoRecord *record, GError **error);

/* An unfinished record whose channels have no samples. */
IsoRecord *iso_description_read(const IsoPacket *packet, GError **error);
