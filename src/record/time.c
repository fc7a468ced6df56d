#include "record/time.h"

guint iso_times_lower_bound(const GArray *items, gsize offset, IsoTime time_us)
{
    gsize item_size = g_array_get_element_size((GArray *)items);
    guint low = 0;
    guint high = items->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (G_STRUCT_MEMBER(IsoTime, items->data, middle * item_size + offset) < time_us)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

gboolean iso_spans_overlap(const GArray *spans, IsoTime from_us, IsoTime to_us)
{
    if (!spans)
        return FALSE;
    guint first = iso_times_lower_bound(spans, offsetof(IsoSpan, end_us), from_us + 1);
    return first < spans->len &&
           g_array_index(spans, IsoSpan, first).start_us < MAX(to_us, from_us + 1);
}

IsoTime iso_spans_cover_us(const GArray *spans, IsoSpan span)
{
    IsoTime covered_us = 0;
    guint first = iso_times_lower_bound(spans, offsetof(IsoSpan, end_us), span.start_us + 1);
    for (guint i = first; i < spans->len; i++) {
        IsoSpan other = g_array_index(spans, IsoSpan, i);
        if (other.start_us >= span.end_us)
            break;
        covered_us += MIN(other.end_us, span.end_us) - MAX(other.start_us, span.start_us);
    }
    return covered_us;
}

static int compare_starts(gconstpointer a, gconstpointer b)
{
    const IsoSpan *left = a;
    const IsoSpan *right = b;
    return (left->start_us > right->start_us) - (left->start_us < right->start_us);
}

void iso_spans_normalise(GArray *spans)
{
    g_array_sort(spans, compare_starts);
    guint kept = 0;
    for (guint i = 0; i < spans->len; i++) {
        IsoSpan span = g_array_index(spans, IsoSpan, i);
        IsoSpan *last = kept ? &g_array_index(spans, IsoSpan, kept - 1) : NULL;
        if (span.end_us <= span.start_us)
            continue;
        if (last && span.start_us <= last->end_us)
            last->end_us = MAX(last->end_us, span.end_us);
        else
            g_array_index(spans, IsoSpan, kept++) = span;
    }
    g_array_set_size(spans, kept);
}
