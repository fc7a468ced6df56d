#include "analysis/beats/loss.h"

enum {
    /* A hold is a time in which no lead changes. One of this length can hide a beat. */
    LONG_HOLD_TICKS = 25,
    /* Baseline noise of about one step ends a hold sooner than this. */
    BRIEF_HOLD_TICKS = 5,
};

static gboolean is_lost(const IsoExcerpt *excerpt, int tick)
{
    for (int lead = 0; lead < excerpt->lead_count; lead++)
        if (!excerpt->leads[lead].lost[tick])
            return FALSE;
    return TRUE;
}

static void add_lost_ticks(const IsoExcerpt *excerpt, GArray *spans)
{
    if (!memchr(excerpt->leads[0].lost, 1, excerpt->length))
        return;
    for (int start = 0; start < excerpt->length; start++) {
        int end = start;
        while (end < excerpt->length && is_lost(excerpt, end))
            end++;
        if (end > start)
            iso_excerpt_add_span(excerpt, start, end, spans);
        start = end;
    }
}

static gboolean are_held(const IsoExcerpt *excerpt, int tick, int other)
{
    for (int lead = 0; lead < excerpt->lead_count; lead++) {
        const IsoExcerptLead *own = &excerpt->leads[lead];
        if (!iso_is_same_step(own->values[tick], own->values[other]) && !own->lost[other])
            return FALSE;
    }
    return TRUE;
}

/* Moves `*start` and `*end` on to the next hold of at least `ticks`, if there is one. */
static gboolean find_next_hold(const IsoExcerpt *excerpt, int ticks, int *start, int *end)
{
    int earliest = *end;
    for (int probe = earliest; probe < excerpt->length; probe += ticks) {
        *start = probe;
        *end = probe + 1;
        while (*start > MAX(earliest, probe - ticks) && are_held(excerpt, probe, *start - 1))
            (*start)--;
        while (*end < excerpt->length && are_held(excerpt, probe, *end))
            (*end)++;
        if (*end - *start >= ticks)
            return TRUE;
    }
    return FALSE;
}

/* A coarse converter or a simulator stands still after most beats, so there it means nothing. */
static gboolean are_holds_usual(const IsoExcerpt *excerpt, int beat_count)
{
    int count = 0;
    for (int start, end = 0; find_next_hold(excerpt, BRIEF_HOLD_TICKS, &start, &end);)
        count++;
    return 2 * count >= beat_count;
}

/* A recorder that loses its electrodes, or meets its rail, may repeat one sample. */
static void add_holds(const IsoExcerpt *excerpt, int beat_count, GArray *spans)
{
    gboolean first = TRUE;
    for (int start, end = 0; find_next_hold(excerpt, LONG_HOLD_TICKS, &start, &end);) {
        /* Carts pad the ends of a strip, where no interval is at stake. */
        if (start == 0 || end == excerpt->length)
            continue;
        if (first && are_holds_usual(excerpt, beat_count))
            return;
        first = FALSE;
        iso_excerpt_add_span(excerpt, start, end, spans);
    }
}

void iso_loss_add_spans(const IsoExcerpt *excerpt, int beat_count, GArray *spans)
{
    add_lost_ticks(excerpt, spans);
    add_holds(excerpt, beat_count, spans);
}
