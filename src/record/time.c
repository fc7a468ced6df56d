#include "record/time.h"

gboolean iso_spans_overlap(const GArray *spans, IsoTime from_us, IsoTime to_us)
{
    if (!spans)
        return FALSE;
    guint low = 0;
    guint high = spans->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (g_array_index(spans, IsoSpan, middle).end_us <= from_us)
            low = middle + 1;
        else
            high = middle;
    }
    return low < spans->len &&
           g_array_index(spans, IsoSpan, low).start_us < MAX(to_us, from_us + 1);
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
