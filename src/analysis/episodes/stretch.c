#include "analysis/episodes/stretch.h"

gboolean iso_stretch_read(IsoStretch *self, const IsoChannel *channel, IsoSpan span, GError **error)
{
    self->channel = channel;
    self->first = iso_channel_sample_at(channel, span.start_us) - 1;
    self->count = iso_channel_sample_at(channel, span.end_us) + 3 - self->first;
    self->values = g_renew(float, self->values, self->count);
    return iso_channel_read_values(channel, self->first, self->count, self->values, error);
}

void iso_stretch_clear(IsoStretch *self)
{
    g_clear_pointer(&self->values, g_free);
}

gboolean iso_stretch_resample(const IsoStretch *self, IsoTime start_us, IsoTime step_us,
                              IsoTime width_us, int count, float *out)
{
    double rate_hz = self->channel->rate_hz;
    double step = iso_time_to_s(step_us) * rate_hz;
    gint64 width = MAX(1, llround(iso_time_to_s(width_us) * rate_hz));
    double start =
        iso_time_to_s(start_us) * rate_hz - (double)self->first - (double)(width - 1) / 2;

    if (start < 0 || start + step * (count - 1) + (double)width + 1 > (double)self->count)
        return FALSE;

    float total = 0;
    for (int i = 0; i < count; i++) {
        double place = start + step * i;
        gint64 first = (gint64)place;
        const float *values = self->values + first;
        /* Between two samples, the window slides by that share. */
        float sum = (float)(place - (double)first) * (values[width] - values[0]);
        for (gint64 k = 0; k < width; k++)
            sum += values[k];
        out[i] = sum / (float)width;
        total += sum;
    }
    return isfinite(total);
}

guint iso_pick_rhythm_channels(const IsoRecord *record, guint most, guint *channels)
{
    static const IsoLead preferred[] = {ISO_LEAD_II, ISO_LEAD_V1, ISO_LEAD_V5};
    g_autoptr(GArray) left = iso_record_list_ecg_channels(record);
    guint count = 0;

    /* A recorder with few leads has them in the order that its user knows. */
    gboolean has_many = left->len > G_N_ELEMENTS(preferred);
    for (gsize i = 0; has_many && i < G_N_ELEMENTS(preferred) && count < most; i++) {
        for (guint k = 0; k < left->len; k++) {
            guint index = g_array_index(left, guint, k);
            if (iso_record_get_channel(record, index)->lead == preferred[i]) {
                channels[count++] = index;
                g_array_remove_index(left, k);
                break;
            }
        }
    }
    for (guint k = 0; k < left->len && count < most; k++)
        channels[count++] = g_array_index(left, guint, k);
    return count;
}
