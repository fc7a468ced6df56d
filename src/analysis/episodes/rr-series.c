#include "analysis/episodes/rr-series.h"

/* No heart beats again this soon: such marks are doubles, and would give absurd rates. */
#define SHORTEST_INTERVAL_US (150 * ISO_MILLISECOND)

void iso_rr_series_init(IsoRrSeries *self, const IsoRhythm *rhythm)
{
    const GArray *unreadable = rhythm->unreadable;
    guint next_span = 0;

    self->rhythm.beats = g_array_ref(rhythm->beats);
    self->rhythm.unreadable = g_array_ref(rhythm->unreadable);
    self->beats = (const IsoBeat *)rhythm->beats->data;
    self->count = rhythm->beats->len;
    self->rr_s = g_new(float, self->count + 1);
    self->rr_s[0] = NAN;

    for (guint i = 1; i < self->count; i++) {
        IsoTime from_us = self->beats[i - 1].time_us;
        IsoTime to_us = self->beats[i].time_us;
        while (next_span < unreadable->len &&
               g_array_index(unreadable, IsoSpan, next_span).end_us <= from_us)
            next_span++;
        gboolean readable = next_span == unreadable->len ||
                            g_array_index(unreadable, IsoSpan, next_span).start_us >= to_us;
        readable = readable && to_us - from_us >= SHORTEST_INTERVAL_US;
        self->rr_s[i] = readable ? (float)iso_time_to_s(to_us - from_us) : NAN;
    }
}

void iso_rr_series_clear(IsoRrSeries *self)
{
    iso_rhythm_clear(&self->rhythm);
    g_clear_pointer(&self->rr_s, g_free);
}

double iso_rr_series_rate_bpm(const IsoRrSeries *self, guint beat)
{
    if (beat < ISO_RATE_INTERVALS || beat >= self->count)
        return NAN;

    double sum_s = 0;
    for (guint back = 0; back < ISO_RATE_INTERVALS; back++)
        sum_s += self->rr_s[beat - back];
    return 60 * ISO_RATE_INTERVALS / sum_s;
}

float iso_rr_series_mean_bpm(const IsoRrSeries *self, guint first, guint end)
{
    double sum_s = 0;
    guint readable = 0;

    for (guint i = first; i < end; i++) {
        if (!isnan(self->rr_s[i])) {
            sum_s += self->rr_s[i];
            readable++;
        }
    }
    return readable > 0 ? (float)(60 * readable / sum_s) : NAN;
}
