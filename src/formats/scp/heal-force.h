/* Heal Force's handheld recorders, whose files only resemble the standard's. */
#pragma once

#include "formats/scp/signal.h"

/* The PC-80B stores unsigned samples with flags, and says so only by an odd Huffman table. */
gboolean iso_scp_is_pc80b(const scpecg_tables *tables);
/* Turns decoded words into samples. */
void iso_scp_pc80b_unpack(IsoScpSignal *signal, IsoScpFile *file);

/* The Prince 180D has a record header, pointers, CRCs and a packing of its own. */
gboolean iso_scp_is_prince(const guint8 *bytes, gsize size);
/* Fills a new file's sections and checks its CRC. */
void iso_scp_prince_split(IsoScpFile *file);
/* With its samples. */
IsoScpSignal *iso_scp_prince_read(IsoScpFile *file, GError **error);
