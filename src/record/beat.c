#include "record/beat.h"

#include <glib/gi18n.h>

GArray *iso_beats_new(void)
{
    return g_array_new(FALSE, TRUE, sizeof(IsoBeat));
}

guint iso_beats_lower_bound(const GArray *beats, IsoTime time_us)
{
    return iso_times_lower_bound(beats, offsetof(IsoBeat, time_us), time_us);
}

int iso_beats_find_nearest(const GArray *beats, IsoTime time_us, IsoTime tolerance_us)
{
    guint after = iso_beats_lower_bound(beats, time_us);
    int nearest = -1;
    for (guint i = after ? after - 1 : 0; i <= after && i < beats->len; i++) {
        IsoTime distance_us = ABS(g_array_index(beats, IsoBeat, i).time_us - time_us);
        if (distance_us <= tolerance_us) {
            nearest = (int)i;
            tolerance_us = distance_us;
        }
    }
    return nearest;
}

const char *iso_beat_class_name(IsoBeatClass label)
{
    switch (label) {
    case ISO_BEAT_NORMAL:
        return _("Normal");
    case ISO_BEAT_SUPRAVENTRICULAR:
        return _("Supraventricular");
    case ISO_BEAT_VENTRICULAR:
        return _("Ventricular");
    case ISO_BEAT_FUSION:
        return _("Fusion");
    default:
        return _("Paced or unknown");
    }
}

typedef struct {
    IsoBeatChange change;
    guint order;
} Ordered;

static int compare_times(gconstpointer a, gconstpointer b)
{
    IsoTime left = ((const Ordered *)a)->change.time_us;
    IsoTime right = ((const Ordered *)b)->change.time_us;
    return (left > right) - (left < right);
}

static gboolean is_overruled(const Ordered *sorted, guint count, guint index)
{
    IsoTime time_us = sorted[index].change.time_us;
    for (guint i = index + 1; i < count && sorted[i].change.time_us - time_us < ISO_BEAT_SAME_US;
         i++)
        if (sorted[i].order > sorted[index].order)
            return TRUE;
    for (guint i = index; i-- > 0 && time_us - sorted[i].change.time_us < ISO_BEAT_SAME_US;)
        if (sorted[i].order > sorted[index].order)
            return TRUE;
    return FALSE;
}

GArray *iso_beats_apply_changes(const GArray *beats, const GArray *changes)
{
    g_autoptr(GArray) ordered = g_array_sized_new(FALSE, FALSE, sizeof(Ordered), changes->len);
    for (guint i = 0; i < changes->len; i++) {
        Ordered entry = {g_array_index(changes, IsoBeatChange, i), i};
        g_array_append_val(ordered, entry);
    }
    g_array_sort(ordered, compare_times);
    const Ordered *sorted = (const Ordered *)ordered->data;

    GArray *result = g_array_sized_new(FALSE, TRUE, sizeof(IsoBeat), beats->len);
    guint next = 0;
    for (guint i = 0; i < ordered->len; i++) {
        const IsoBeatChange *change = &sorted[i].change;
        for (; next < beats->len; next++) {
            const IsoBeat *beat = &g_array_index(beats, IsoBeat, next);
            if (beat->time_us >= change->time_us + ISO_BEAT_SAME_US)
                break;
            if (beat->time_us <= change->time_us - ISO_BEAT_SAME_US)
                g_array_append_vals(result, beat, 1);
        }
        if (change->label && !is_overruled(sorted, ordered->len, i)) {
            IsoBeat beat = {change->time_us, change->template_id, change->label, ISO_ORIGIN_READER};
            g_array_append_val(result, beat);
        }
    }
    if (next < beats->len)
        g_array_append_vals(result, &g_array_index(beats, IsoBeat, next), beats->len - next);
    return result;
}
