/* Huffman tables fitted to one file: one for quiet stretches, one for steep ones, and so on. */
#pragma once

#include "formats/scp/content.h"

/* About the bits that fitted tables need for the trace; infinite if a difference has no code. */
double iso_scp_estimate_bits(const IsoScpTrace *trace, guint differences);

/* The data of section 2, or NULL if a value has no code. `choices` gets the table of each value:
 * first the reference beat's, then the rhythm's. */
GByteArray *iso_scp_fit_tables(const IsoScpContent *content, guint reference_differences,
                               guint rhythm_differences, guint8 **choices);
