#include "analysis/variability/tachogram.h"

#include <glib/gi18n.h>

#include "analysis/variability/statistics.h"

#define GATE_REACH_US (30 * ISO_SECOND)

static const struct {
    const char *key;
    const char *name;
} CAUSES[ISO_LEFT_OUT_COUNT] = {
    [ISO_LEFT_OUT_UNREADABLE] = {"unreadable", N_("Across a gap or noise")},
    [ISO_LEFT_OUT_NOT_NORMAL] = {"not_normal", N_("Next to a beat that is not normal")},
    [ISO_LEFT_OUT_IMPLAUSIBLE] = {"implausible", N_("Under 0.2 s or over 3 s")},
    [ISO_LEFT_OUT_GATE] = {"gate", N_("Over 150 ms from the dominant period")},
};

const char *iso_left_out_key(IsoLeftOut cause)
{
    return CAUSES[cause].key;
}

const char *iso_left_out_name(IsoLeftOut cause)
{
    return _(CAUSES[cause].name);
}

static double find_dominant_us(IsoIntervalSlice all, IsoTime around_us)
{
    IsoIntervalSlice near =
        iso_intervals_slice(all, (IsoSpan){around_us - GATE_REACH_US, around_us + GATE_REACH_US});
    g_autofree double *lengths_us = g_new(double, near.count);
    for (guint i = 0; i < near.count; i++)
        lengths_us[i] = (double)near.items[i].length_us;
    return iso_statistics_median(lengths_us, near.count);
}

static void apply_gate(IsoTachogram *intervals)
{
    g_autoptr(GArray) ungated = intervals->nn;
    IsoIntervalSlice all = iso_intervals_slice_all(ungated);
    intervals->nn = g_array_sized_new(FALSE, FALSE, sizeof(IsoInterval), all.count);
    for (guint i = 0; i < all.count; i++) {
        double dominant_us = find_dominant_us(all, all.items[i].end_us);
        if (fabs((double)all.items[i].length_us - dominant_us) <= ISO_GATE_US + ISO_ROUNDING_US)
            g_array_append_val(intervals->nn, all.items[i]);
        else
            intervals->left_out[ISO_LEFT_OUT_GATE]++;
    }
}

void iso_tachogram_collect(IsoTachogram *intervals, const IsoRhythm *rhythm, IsoSpan span,
                           gboolean gate)
{
    *intervals = (IsoTachogram){
        .rr = g_array_new(FALSE, FALSE, sizeof(IsoInterval)),
        .nn = g_array_new(FALSE, FALSE, sizeof(IsoInterval)),
    };
    guint end = iso_beats_lower_bound(rhythm->beats, span.end_us + 1);
    for (guint i = iso_beats_lower_bound(rhythm->beats, span.start_us) + 1; i < end; i++) {
        const IsoBeat *from = &g_array_index(rhythm->beats, IsoBeat, i - 1);
        const IsoBeat *to = from + 1;
        IsoInterval interval = {to->time_us, to->time_us - from->time_us};
        intervals->total++;
        if (iso_spans_overlap(rhythm->unreadable, from->time_us, to->time_us)) {
            intervals->left_out[ISO_LEFT_OUT_UNREADABLE]++;
            continue;
        }
        if (interval.length_us > 0)
            g_array_append_val(intervals->rr, interval);
        if (from->label != ISO_BEAT_NORMAL || to->label != ISO_BEAT_NORMAL)
            intervals->left_out[ISO_LEFT_OUT_NOT_NORMAL]++;
        else if (interval.length_us < ISO_SHORTEST_NN_US - ISO_ROUNDING_US ||
                 interval.length_us > ISO_LONGEST_NN_US + ISO_ROUNDING_US)
            intervals->left_out[ISO_LEFT_OUT_IMPLAUSIBLE]++;
        else
            g_array_append_val(intervals->nn, interval);
    }
    if (gate)
        apply_gate(intervals);
}

void iso_tachogram_clear(IsoTachogram *intervals)
{
    g_clear_pointer(&intervals->rr, g_array_unref);
    g_clear_pointer(&intervals->nn, g_array_unref);
}

IsoIntervalSlice iso_intervals_slice_all(const GArray *list)
{
    return (IsoIntervalSlice){(const IsoInterval *)list->data, list->len};
}

static guint count_ending_by(IsoIntervalSlice all, IsoTime time_us)
{
    guint low = 0;
    guint high = all.count;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (all.items[middle].end_us <= time_us)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

IsoIntervalSlice iso_intervals_slice(IsoIntervalSlice all, IsoSpan span)
{
    guint from = count_ending_by(all, span.start_us);
    guint to = count_ending_by(all, span.end_us);
    if (from < to && all.items[from].end_us - all.items[from].length_us < span.start_us)
        from++;
    return from < to ? (IsoIntervalSlice){all.items + from, to - from} : (IsoIntervalSlice){0};
}

IsoTime iso_intervals_sum_us(IsoIntervalSlice slice)
{
    IsoTime sum_us = 0;
    for (guint i = 0; i < slice.count; i++)
        sum_us += slice.items[i].length_us;
    return sum_us;
}

gboolean iso_intervals_vary(IsoIntervalSlice slice)
{
    for (guint i = 1; i < slice.count; i++) {
        if (ABS(slice.items[i].length_us - slice.items[0].length_us) > ISO_ROUNDING_US)
            return TRUE;
    }
    return FALSE;
}
