#include "analysis/waves/artefacts.h"

#include "analysis/waves/series.h"

/* A spike rises and falls within this time each; no heart muscle is that fast. */
#define SPIKE_EDGE_MS 4
#define SPIKE_TAIL_MS 4
/* Against the lead's whole height, and against what the lead moved by just before. */
#define SPIKE_LEAST_SHARE 0.08
#define SPIKE_OVER_QUIET 4
#define QUIET_MS 24
/* A unipolar spike decays slowly, and is known by a leap of this many least heights. */
#define LEAP_OVER_LEAST 5

#define PULSE_EDGE_MS 8
#define PULSE_REST_MS 60
#define PULSE_SHORTEST_MS 50
#define PULSE_LONGEST_MS 1100
#define PULSE_LEAST_SHARE 0.15
/* Of the pulse's height: the droop of its top and the difference of its edges. */
#define PULSE_TOLERANCE 0.15

static gboolean is_spike(const float *values, int length, int n, int edge, int quiet, double least)
{
    float rise = values[n] - values[n - edge];
    float fall = values[n] - values[n + edge];
    float height = fabsf(rise);
    if (!(rise * fall > 0 && height > least))
        return FALSE;
    if (height < LEAP_OVER_LEAST * least)
        height = MIN(height, fabsf(fall));
    /* The sample next to the edge may still belong to a spike that a filter has widened. */
    return height > least &&
           height >
               SPIKE_OVER_QUIET * iso_series_range(values, length, n - edge - quiet, n - edge - 1);
}

GArray *iso_remove_spikes(IsoClip *clip)
{
    int edge = iso_samples_in(SPIKE_EDGE_MS, clip->rate_hz);
    int tail = iso_samples_in(SPIKE_TAIL_MS, clip->rate_hz);
    int quiet = iso_samples_in(QUIET_MS, clip->rate_hz);
    g_autofree guint8 *found = g_new0(guint8, clip->length);
    for (guint lead = 0; lead < clip->lead_count; lead++) {
        const float *values = iso_clip_lead(clip, lead);
        double least = SPIKE_LEAST_SHARE * iso_series_range(values, clip->length, 0, G_MAXINT);
        for (int n = edge + quiet; n < clip->length - edge; n++)
            found[n] |= is_spike(values, clip->length, n, edge, quiet, least);
    }

    GArray *spikes = g_array_new(FALSE, FALSE, sizeof(IsoTime));
    for (int n = 0; n < clip->length; n++) {
        if (!found[n])
            continue;
        IsoTime time_us = iso_clip_time(clip, n);
        g_array_append_val(spikes, time_us);
        int from = n - edge;
        while (n + 1 < clip->length && found[n + 1])
            n++;
        int to = MIN(n + edge + tail, clip->length - 1);
        for (guint lead = 0; lead < clip->lead_count; lead++) {
            float *values = iso_clip_lead(clip, lead);
            for (int k = from + 1; k < to; k++)
                values[k] = values[from] + (values[to] - values[from]) * (k - from) / (to - from);
        }
    }
    return spikes;
}

/* The sample past a pulse whose rising edge is around `n`, or 0 if none starts there. */
static int find_pulse_end(const float *values, int length, int n, double rate_hz, int edge)
{
    float top = values[n + edge];
    float height = fabsf(top - values[n - edge]);
    int longest = MIN(n + iso_samples_in(PULSE_LONGEST_MS, rate_hz), length - 2 * edge - 1);
    int end = n + edge;
    while (end < longest && fabsf(values[end] - top) < PULSE_TOLERANCE * height)
        end++;
    if (end >= longest || end - n < iso_samples_in(PULSE_SHORTEST_MS, rate_hz))
        return 0;
    /* From one R wave's fall to the next one's rise is a flat stretch between two edges too, but
     * with no rest on either side. */
    int rest = iso_samples_in(PULSE_REST_MS, rate_hz);
    double unrest = fmax(iso_series_range(values, length, n - edge - rest, n - edge),
                         iso_series_range(values, length, end + edge, end + edge + rest));
    double mismatch = fabsf(values[end + edge] - values[n - edge]);
    gboolean alone = mismatch < PULSE_TOLERANCE * height && unrest < PULSE_TOLERANCE * height;
    return alone ? end + 2 * edge : 0;
}

void iso_remove_calibration_pulses(IsoClip *clip, GArray *spans)
{
    int edge = iso_samples_in(PULSE_EDGE_MS, clip->rate_hz);
    g_autofree guint *votes = g_new0(guint, clip->length + 1);
    for (guint lead = 0; lead < clip->lead_count; lead++) {
        float *values = iso_clip_lead(clip, lead);
        double least = PULSE_LEAST_SHARE * iso_series_range(values, clip->length, 0, G_MAXINT);
        for (int n = edge; n < clip->length - edge; n++) {
            if (!(fabsf(values[n + edge] - values[n - edge]) > least))
                continue;
            int end = find_pulse_end(values, clip->length, n, clip->rate_hz, edge);
            for (int k = n - edge; k < end; k++) {
                values[k] = NAN;
                votes[k]++;
            }
        }
    }

    for (int start = 0; start < clip->length; start++) {
        int end = start;
        while (2 * votes[end] >= clip->lead_count)
            end++;
        if (end == start)
            continue;
        /* A detector that takes an edge for a beat may place it a little outside. */
        IsoSpan span = {iso_clip_time(clip, start) - PULSE_REST_MS / 2 * ISO_MILLISECOND,
                        iso_clip_time(clip, end) + PULSE_REST_MS / 2 * ISO_MILLISECOND};
        g_array_append_val(spans, span);
        start = end;
    }
}
