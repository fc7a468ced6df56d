#include "formats/scp/compress.h"

#include "formats/scp/lossy.h"
#include "formats/scp/reference.h"

/* How far a beat may move to match the reference beat: one that only serves compression, and in a
 * lossy file one that is a result. */
#define HINT_REACH_MS 60
#define LOSSY_REACH_MS 4

static gboolean pack_standard(IsoScpPacked *packed, const IsoScpContent *content)
{
    return iso_scp_pack(packed, content, SCPECG_DEFAULT_TABLE) ||
           iso_scp_pack(packed, content, SCPECG_RAW);
}

static gboolean pack_smallest(IsoScpPacked *packed, const IsoScpContent *content)
{
    g_auto(IsoScpPacked) fitted = {0};
    gboolean fits = pack_standard(packed, content);
    if (!iso_scp_pack(&fitted, content, SCPECG_CUSTOM_TABLES) ||
        (fits && iso_scp_packed_size(packed, content) <= iso_scp_packed_size(&fitted, content)))
        return fits;
    iso_scp_packed_clear(packed);
    *packed = fitted;
    fitted = (IsoScpPacked){0};
    return TRUE;
}

/* A copy with its zones set; FALSE if there is nothing to subtract. */
static gboolean prepare_copy(IsoScpContent *copy, const IsoScpContent *content,
                             double fixed_reach_ms)
{
    iso_scp_content_copy(copy, content);
    return iso_scp_reference_prepare(copy,
                                     content->beats_are_fixed ? fixed_reach_ms : HINT_REACH_MS);
}

static void replace_content(IsoScpContent *content, const IsoScpContent *with)
{
    iso_scp_content_clear(content);
    iso_scp_content_copy(content, with);
}

static void drop_hints(IsoScpContent *content)
{
    if (!content->beats_are_fixed)
        g_array_set_size(content->map.beats, 0);
}

/* Subtraction is exact only where both sections have one step. */
static gboolean subtract_exactly(IsoScpContent *content)
{
    if (content->reference.nanovolts != content->rhythm.nanovolts)
        return FALSE;
    g_autofree double *residual = g_new(double, content->frames);
    for (guint lead = 0; lead < content->rhythm.lead_count; lead++) {
        iso_scp_reference_subtract(content, lead, residual);
        for (gint64 i = 0; i < content->frames; i++) {
            if (residual[i] < G_MININT16 || residual[i] > G_MAXINT16)
                return FALSE;
            iso_scp_trace_lead(&content->rhythm, lead)[i] = (gint32)residual[i];
        }
    }
    return TRUE;
}

static gboolean compress_smallest(IsoScpContent *content, IsoScpPacked *packed)
{
    g_auto(IsoScpContent) residual = {0};
    g_auto(IsoScpPacked) with_beat = {0};
    gboolean subtracts = prepare_copy(&residual, content, 0) && subtract_exactly(&residual) &&
                         pack_smallest(&with_beat, &residual);
    drop_hints(content);
    gboolean fits = pack_smallest(packed, content);
    if (!subtracts || (fits && iso_scp_packed_size(packed, content) <=
                                   iso_scp_packed_size(&with_beat, &residual)))
        return fits;
    replace_content(content, &residual);
    iso_scp_packed_clear(packed);
    *packed = with_beat;
    with_beat = (IsoScpPacked){0};
    return TRUE;
}

static gboolean compress_high(IsoScpContent *content, IsoScpPacked *packed)
{
    g_auto(IsoScpContent) prepared = {0};
    if (prepare_copy(&prepared, content, LOSSY_REACH_MS))
        replace_content(content, &prepared);
    else
        drop_hints(content);
    iso_scp_reduce_lossy(content);
    return pack_smallest(packed, content);
}

gboolean iso_scp_compress(IsoScpContent *content, IsoCompression compression, IsoScpPacked *packed)
{
    /* Their size matters more than an empty list that some readers expect. */
    if (compression == ISO_COMPRESSION_SMALLEST || compression == ISO_COMPRESSION_HIGH)
        content->map.has_protected = FALSE;
    switch (compression) {
    case ISO_COMPRESSION_NONE:
        return iso_scp_pack(packed, content, SCPECG_RAW);
    case ISO_COMPRESSION_SMALLEST:
        return compress_smallest(content, packed);
    case ISO_COMPRESSION_HIGH:
        return compress_high(content, packed);
    default:
        return pack_standard(packed, content);
    }
}
