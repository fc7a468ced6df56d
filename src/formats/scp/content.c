#include "formats/scp/content.h"

void iso_scp_trace_allocate(IsoScpTrace *trace, guint lead_count, gint64 length)
{
    g_free(trace->values);
    trace->lead_count = lead_count;
    trace->length = length;
    trace->values = g_new0(gint32, lead_count * length + 1); /* never NULL */
}

static void copy_trace(IsoScpTrace *trace, const IsoScpTrace *from)
{
    *trace = *from;
    trace->values = g_memdup2(from->values, from->lead_count * from->length * sizeof(gint32));
}

void iso_scp_content_init(IsoScpContent *content)
{
    *content = (IsoScpContent){0};
    iso_scp_beat_map_init(&content->map);
}

void iso_scp_content_clear(IsoScpContent *content)
{
    g_clear_pointer(&content->rhythm.values, g_free);
    g_clear_pointer(&content->reference.values, g_free);
    iso_scp_beat_map_clear(&content->map);
}

void iso_scp_content_copy(IsoScpContent *content, const IsoScpContent *from)
{
    *content = *from;
    copy_trace(&content->rhythm, &from->rhythm);
    copy_trace(&content->reference, &from->reference);
    iso_scp_beat_map_copy(&content->map, &from->map);
}

void iso_scp_content_allocate_reference(IsoScpContent *content, gint64 length)
{
    guint interval_us = content->rhythm.interval_us;
    guint length_ms = MAX(length * interval_us / 1000, 1);
    while (iso_scp_reference_length(length_ms, interval_us) < length)
        length_ms++;
    /* Some readers truncate where others round; one more millisecond may satisfy both. */
    if ((gint64)length_ms * 1000 / interval_us < length &&
        iso_scp_reference_length(length_ms + 1, interval_us) == length)
        length_ms++;
    content->map.reference_ms = length_ms;
    content->reference.interval_us = interval_us;
    iso_scp_trace_allocate(&content->reference, content->rhythm.lead_count,
                           iso_scp_reference_length(length_ms, interval_us));
}
