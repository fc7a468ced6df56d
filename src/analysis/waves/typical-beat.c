#include "analysis/waves/typical-beat.h"

#include <string.h>

#include "analysis/waves/average.h"
#include "analysis/waves/series.h"

/* The isoelectric level is the mean over this stretch, which ends just before the QRS onset. */
#define LEVEL_MS 16
#define LEVEL_CLEARANCE_MS 4

static void add_lead(IsoTypicalBeat *typical, const IsoChannel *channel, const float *values)
{
    IsoTypicalLead *lead = &typical->leads[typical->shapes->leads->len];
    int length = typical->shapes->length;
    float *shape = iso_median_beat_add_lead(typical->shapes, iso_channel_label(channel));
    double height = iso_series_range(values, length, 0, length - 1);
    lead->calibrated = iso_channel_is_voltage(channel);
    lead->quality = height > 0 ? ISO_QUALITY_GOOD : ISO_QUALITY_FLAT;
    for (int n = 0; n < length; n++)
        shape[n] = lead->calibrated || height == 0 ? values[n] : values[n] / height;
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++)
        lead->bounds_ms[bound] = NAN;
    lead->t_onset_ms = NAN;
}

/* The summed slope of all leads over `width_ms`. */
static float *spatial_speed(const IsoMedianBeat *shapes, double width_ms)
{
    int half = iso_samples_in(width_ms / 2, shapes->rate_hz);
    float *speed = g_new0(float, shapes->length);
    for (guint lead = 0; lead < shapes->leads->len; lead++) {
        const float *values = g_array_index(shapes->leads, IsoMedianLead, lead).values_mv;
        for (int n = 0; n < shapes->length; n++) {
            double slope = iso_series_mean(values, shapes->length, n, n + half) -
                           iso_series_mean(values, shapes->length, n - half, n);
            speed[n] += isnan(slope) ? 0 : fabs(slope);
        }
    }
    return speed;
}

/* The first and last samples of from..to whose speed is above a share of the highest there. */
static void find_activity(const IsoMedianBeat *shapes, double width_ms, double share,
                          double from_ms, double to_ms, double *onset_ms, double *end_ms)
{
    g_autofree float *speed = spatial_speed(shapes, width_ms);
    int from = MAX(0, (int)(from_ms * shapes->rate_hz / 1000));
    int to = MIN(shapes->length - 1, (int)(to_ms * shapes->rate_hz / 1000));
    float highest = 0;
    for (int n = from; n <= to; n++)
        highest = MAX(highest, speed[n]);
    while (from < to && speed[from] < share * highest)
        from++;
    while (to > from && speed[to] < share * highest)
        to--;
    *onset_ms = from < to ? 1000 * from / shapes->rate_hz : NAN;
    *end_ms = from < to ? 1000 * to / shapes->rate_hz : NAN;
}

static void find_bounds(IsoTypicalBeat *typical, double rr_ms)
{
    double *bounds = typical->bounds_ms;
    double fiducial_ms = iso_typical_beat_fiducial_ms(typical);
    double t_onset_ms;
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++)
        bounds[bound] = NAN;
    find_activity(typical->shapes, 8, 0.08, fiducial_ms - 90, fiducial_ms + 120,
                  &bounds[ISO_BOUND_QRS_ONSET], &bounds[ISO_BOUND_QRS_END]);
    if (isnan(bounds[ISO_BOUND_QRS_ONSET]) || isnan(rr_ms))
        return;
    find_activity(typical->shapes, 40, 0.3, bounds[ISO_BOUND_QRS_END] + 60,
                  fiducial_ms + 0.6 * rr_ms, &t_onset_ms, &bounds[ISO_BOUND_T_END]);
    find_activity(typical->shapes, 24, 0.4, fiducial_ms - MIN(300, 0.38 * rr_ms),
                  bounds[ISO_BOUND_QRS_ONSET] - 25, &bounds[ISO_BOUND_P_ONSET],
                  &bounds[ISO_BOUND_P_END]);
}

IsoTypicalBeat *iso_typical_beat_new(const IsoRecord *record, const IsoExcerpt *excerpt,
                                     const GArray *beats, double rr_ms)
{
    g_autoptr(GArray) used = iso_beats_new();
    g_autoptr(IsoExcerpt) median = iso_average_beats(excerpt, beats, rr_ms, used);
    if (!median)
        return NULL;

    IsoTypicalBeat *typical = g_new0(IsoTypicalBeat, 1);
    typical->shapes = iso_median_beat_new(median->rate_hz, median->length, (int)-median->first);
    typical->shapes->beats_used = used->len;
    typical->label = g_array_index(used, IsoBeat, 0).label;
    typical->leads = g_new0(IsoTypicalLead, median->lead_count);
    for (int rank = 0; rank <= ISO_LEAD_COUNT; rank++) {
        for (guint lead = 0; lead < median->lead_count; lead++) {
            const IsoChannel *channel = iso_record_get_channel(record, excerpt->channels[lead]);
            if (channel->lead == (rank < ISO_LEAD_COUNT ? rank : ISO_LEAD_NONE))
                add_lead(typical, channel, iso_excerpt_lead(median, lead));
        }
    }
    find_bounds(typical, rr_ms);
    return typical;
}

void iso_typical_beat_free(IsoTypicalBeat *typical)
{
    iso_median_beat_unref(typical->shapes);
    g_free(typical->leads);
    g_free(typical);
}

IsoMedianBeat *iso_typical_beat_get_voltages(const IsoTypicalBeat *typical)
{
    const IsoMedianBeat *shapes = typical->shapes;
    g_autoptr(IsoMedianBeat) median =
        iso_median_beat_new(shapes->rate_hz, shapes->length, shapes->fiducial);
    median->beats_used = shapes->beats_used;
    for (guint i = 0; i < shapes->leads->len; i++) {
        const IsoMedianLead *lead = &g_array_index(shapes->leads, IsoMedianLead, i);
        if (typical->leads[i].calibrated)
            memcpy(iso_median_beat_add_lead(median, lead->name), lead->values_mv,
                   shapes->length * sizeof(float));
    }
    return median->leads->len > 0 ? g_steal_pointer(&median) : NULL;
}

double iso_typical_beat_fiducial_ms(const IsoTypicalBeat *typical)
{
    return 1000 * typical->shapes->fiducial / typical->shapes->rate_hz;
}

double iso_typical_beat_level(const IsoTypicalBeat *typical, guint lead, double qrs_onset_ms)
{
    const IsoMedianBeat *shapes = typical->shapes;
    if (isnan(qrs_onset_ms))
        return NAN;
    int last = (int)lround((qrs_onset_ms - LEVEL_CLEARANCE_MS) * shapes->rate_hz / 1000);
    return iso_series_mean(g_array_index(shapes->leads, IsoMedianLead, lead).values_mv,
                           shapes->length, last + 1 - iso_samples_in(LEVEL_MS, shapes->rate_hz),
                           last);
}
