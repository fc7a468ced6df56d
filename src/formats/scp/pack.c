#include "formats/scp/pack.h"

#include "formats/scp/table-fit.h"

#define DEFAULT_TABLE_MARK 19999
#define MAX_DIFFERENCES 2

/* The bytes by the default table; infinite if a difference or a lead does not fit. */
static double measure(const IsoScpTrace *trace, guint8 differences)
{
    const scpecg_coding coding = {SCPECG_DEFAULT_TABLE, differences};
    gsize total = 0;
    for (guint lead = 0; lead < trace->lead_count; lead++) {
        size_t size = 0;
        if (scpecg_encode(&coding, iso_scp_trace_lead(trace, lead), trace->length, NULL,
                          SCPECG_MAX_LEAD_BYTES, &size) != SCPECG_OK)
            return INFINITY;
        total += size;
    }
    return (double)total;
}

static guint8 choose_differences(const IsoScpTrace *trace, scpecg_method method)
{
    guint8 best = 0;
    double best_size = INFINITY;
    for (guint8 differences = 1; method != SCPECG_RAW && differences <= MAX_DIFFERENCES;
         differences++) {
        double size = method == SCPECG_CUSTOM_TABLES ? iso_scp_estimate_bits(trace, differences)
                                                     : measure(trace, differences);
        if (size < best_size) {
            best = differences;
            best_size = size;
        }
    }
    return best;
}

/* `choices` names each value's table, or is NULL. */
static GByteArray *write_trace(const IsoScpTrace *trace, const scpecg_coding *coding,
                               const guint8 *choices, gboolean bimodal)
{
    g_autoptr(GByteArray) head = g_byte_array_new();
    iso_scp_put_u16(head, trace->nanovolts);
    iso_scp_put_u16(head, trace->interval_us);
    iso_scp_put_u8(head, coding->differences);
    iso_scp_put_u8(head, bimodal);

    g_autoptr(GByteArray) leads = g_byte_array_new();
    g_autofree guint8 *bytes = g_malloc(SCPECG_MAX_LEAD_BYTES);
    for (guint lead = 0; lead < trace->lead_count; lead++) {
        const gint32 *values = iso_scp_trace_lead(trace, lead);
        size_t size = 0;
        scpecg_status status =
            choices
                ? scpecg_encode_switching(coding, values, choices + lead * trace->length,
                                          trace->length, bytes, SCPECG_MAX_LEAD_BYTES, &size)
                : scpecg_encode(coding, values, trace->length, bytes, SCPECG_MAX_LEAD_BYTES, &size);
        if (status != SCPECG_OK)
            return NULL;
        iso_scp_put_u16(head, size);
        g_byte_array_append(leads, bytes, size);
    }
    return g_byte_array_append(g_steal_pointer(&head), leads->data, leads->len);
}

gboolean iso_scp_pack(IsoScpPacked *packed, const IsoScpContent *content, scpecg_method method)
{
    iso_scp_packed_clear(packed);
    const IsoScpTrace *reference = &content->reference;
    const IsoScpTrace *rhythm = &content->rhythm;
    scpecg_tables tables;
    scpecg_coding of_reference = {method, choose_differences(reference, method), &tables};
    scpecg_coding of_rhythm = {method, choose_differences(rhythm, method), &tables};

    g_autofree guint8 *choices = NULL;
    if (method == SCPECG_CUSTOM_TABLES) {
        packed->tables =
            iso_scp_fit_tables(content, of_reference.differences, of_rhythm.differences, &choices);
        if (!packed->tables ||
            scpecg_tables_read(&tables, packed->tables->data, packed->tables->len) != SCPECG_OK)
            return FALSE;
    } else if (method == SCPECG_DEFAULT_TABLE) {
        packed->tables = g_byte_array_new();
        iso_scp_put_u16(packed->tables, DEFAULT_TABLE_MARK);
    }

    if (reference->length > 0 &&
        !(packed->reference = write_trace(reference, &of_reference, choices, FALSE)))
        return FALSE;
    if (rhythm->length == 0)
        return TRUE;
    const guint8 *later_choices =
        choices ? choices + reference->lead_count * reference->length : NULL;
    packed->rhythm = write_trace(rhythm, &of_rhythm, later_choices, content->bimodal);
    return packed->rhythm != NULL;
}

void iso_scp_packed_clear(IsoScpPacked *packed)
{
    g_clear_pointer(&packed->tables, g_byte_array_unref);
    g_clear_pointer(&packed->reference, g_byte_array_unref);
    g_clear_pointer(&packed->rhythm, g_byte_array_unref);
}

static gboolean has_beats_section(const IsoScpContent *content)
{
    return content->map.beats->len > 0 || content->reference.length > 0;
}

static gsize section_size(const GByteArray *data)
{
    return data ? SCPECG_SECTION_HEADER_SIZE + data->len : 0;
}

gsize iso_scp_packed_size(const IsoScpPacked *packed, const IsoScpContent *content)
{
    gsize beats_size = has_beats_section(content)
                           ? SCPECG_SECTION_HEADER_SIZE + iso_scp_beat_map_size(&content->map)
                           : 0;
    return section_size(packed->tables) + beats_size + section_size(packed->reference) +
           section_size(packed->rhythm);
}

void iso_scp_packed_store_beats(const IsoScpPacked *packed, const IsoScpContent *content,
                                IsoScpDraft *draft)
{
    iso_scp_draft_remove(draft, ISO_SCP_BEATS, ISO_SCP_REFERENCE);
    g_autoptr(GByteArray) beats = iso_scp_beat_map_write(&content->map);
    guint16 crc = has_beats_section(content) ? iso_scp_draft_set(draft, ISO_SCP_BEATS, beats) : 0;
    iso_scp_beat_map_write_classes(&content->map, crc, draft->tags);
    if (packed->reference)
        iso_scp_draft_set(draft, ISO_SCP_REFERENCE, packed->reference);
}
