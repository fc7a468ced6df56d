#include "formats/scp/compress.h"

static gboolean pack_standard(IsoScpPacked *packed, const IsoScpContent *content)
{
    return iso_scp_pack(packed, content, SCPECG_DEFAULT_TABLE) ||
           iso_scp_pack(packed, content, SCPECG_RAW);
}

gboolean iso_scp_compress(IsoScpContent *content, IsoCompression compression, IsoScpPacked *packed)
{
    if (compression == ISO_COMPRESSION_NONE)
        return iso_scp_pack(packed, content, SCPECG_RAW);
    if (!content->beats_are_fixed)
        g_array_set_size(content->map.beats, 0);
    if (compression == ISO_COMPRESSION_SMALLEST &&
        iso_scp_pack(packed, content, SCPECG_CUSTOM_TABLES))
        return TRUE;
    return pack_standard(packed, content);
}
