#include "analysis/waves/typical-beat.h"

#include <string.h>

#include "analysis/waves/average.h"
#include "analysis/waves/landmarks.h"
#include "analysis/waves/series.h"
#include "analysis/waves/tighten.h"

/* Noise counts when it is both plain to see and large beside the beat. */
#define NOISY_MV 0.04
#define NOISY_SHARE 0.04
#define NOISY_UNCALIBRATED_SHARE 0.08

/* Single beats bear out the median's P wave when theirs starts this close to it. */
#define P_AGREEMENT_MS 40
#define P_LEAST_SUPPORT 0.5

/* The IsoWaves of a channel around the QRS at `time_us`; those that are missing are NULL. */
static void find_cycle(const GArray *waves, guint channel, IsoTime time_us,
                       const IsoWave *cycle[ISO_WAVE_KIND_COUNT])
{
    const IsoTime near_us = 100 * ISO_MILLISECOND;
    const IsoTime longest_pr_us = 500 * ISO_MILLISECOND;
    cycle[ISO_WAVE_P] = cycle[ISO_WAVE_QRS] = cycle[ISO_WAVE_T] = NULL;
    for (guint i = 0; i < waves->len; i++) {
        const IsoWave *wave = &g_array_index(waves, IsoWave, i);
        if (wave->channel != channel || wave->kind != ISO_WAVE_QRS ||
            wave->onset_us > time_us + near_us || wave->offset_us < time_us - near_us)
            continue;
        cycle[ISO_WAVE_QRS] = wave;
        if (i > 0 && wave[-1].channel == channel && wave[-1].kind == ISO_WAVE_P &&
            wave->onset_us - wave[-1].onset_us < longest_pr_us)
            cycle[ISO_WAVE_P] = wave - 1;
        if (i + 1 < waves->len && wave[1].channel == channel && wave[1].kind == ISO_WAVE_T)
            cycle[ISO_WAVE_T] = wave + 1;
        return;
    }
}

/* Gives the bounds in ms after `origin_us`, and returns the T onset. */
static double read_bounds(const GArray *waves, guint channel, IsoTime time_us, IsoTime origin_us,
                          double *bounds_ms)
{
    const IsoWave *cycle[ISO_WAVE_KIND_COUNT];
    find_cycle(waves, channel, time_us, cycle);
    double onsets_ms[ISO_WAVE_KIND_COUNT];
    double ends_ms[ISO_WAVE_KIND_COUNT];
    for (int kind = 0; kind < ISO_WAVE_KIND_COUNT; kind++) {
        const IsoWave *wave = cycle[kind];
        onsets_ms[kind] = wave ? 1000 * iso_time_to_s(wave->onset_us - origin_us) : NAN;
        ends_ms[kind] = wave ? 1000 * iso_time_to_s(wave->offset_us - origin_us) : NAN;
    }
    bounds_ms[ISO_BOUND_P_ONSET] = onsets_ms[ISO_WAVE_P];
    bounds_ms[ISO_BOUND_P_END] = ends_ms[ISO_WAVE_P];
    bounds_ms[ISO_BOUND_QRS_ONSET] = onsets_ms[ISO_WAVE_QRS];
    bounds_ms[ISO_BOUND_QRS_END] = ends_ms[ISO_WAVE_QRS];
    bounds_ms[ISO_BOUND_T_END] = ends_ms[ISO_WAVE_T];
    return onsets_ms[ISO_WAVE_T];
}

/* What is left of f waves or of dissociated P waves in a median can look like a P wave. */
static gboolean beats_bear_out_p(const GArray *global, const GArray *beats, double pr_ms)
{
    int seen = 0;
    int agreeing = 0;
    for (guint i = 0; i < beats->len; i++) {
        double bounds_ms[ISO_BOUND_COUNT];
        read_bounds(global, 0, g_array_index(beats, IsoBeat, i).time_us, 0, bounds_ms);
        double own_pr_ms = bounds_ms[ISO_BOUND_QRS_ONSET] - bounds_ms[ISO_BOUND_P_ONSET];
        seen += !isnan(bounds_ms[ISO_BOUND_QRS_ONSET]);
        agreeing += fabs(own_pr_ms - pr_ms) <= P_AGREEMENT_MS;
    }
    return agreeing >= P_LEAST_SUPPORT * seen;
}

static IsoLeadQuality judge_lead(const IsoTypicalLead *lead, double height)
{
    if (height == 0)
        return ISO_QUALITY_FLAT;
    gboolean noisy = lead->calibrated
                         ? lead->noise_share > NOISY_SHARE && lead->noise_share * height > NOISY_MV
                         : lead->noise_share > NOISY_UNCALIBRATED_SHARE;
    return noisy ? ISO_QUALITY_NOISY : ISO_QUALITY_GOOD;
}

static void add_lead(IsoTypicalBeat *typical, const IsoChannel *channel, const IsoAverage *average,
                     guint index, const GArray *waves)
{
    IsoTypicalLead *lead = &typical->leads[typical->shapes->leads->len];
    const float *values = iso_clip_lead(average->median, index);
    int length = average->median->length;
    double height = iso_series_range(values, length, 0, length - 1);
    lead->calibrated = iso_channel_is_voltage(channel);
    lead->noise_share = average->noise[index] / height;
    lead->quality = judge_lead(lead, height);
    lead->t_onset_ms =
        read_bounds(waves, index, 0, iso_clip_time(average->median, 0), lead->bounds_ms);

    float *shape = iso_median_beat_add_lead(typical->shapes, iso_channel_label(channel));
    double level = iso_find_level(values, length, average->median->rate_hz,
                                  typical->bounds_ms[ISO_BOUND_QRS_ONSET]);
    double scale = lead->calibrated || height == 0 ? 1 : 1 / height;
    for (int n = 0; n < length; n++)
        shape[n] = (values[n] - (isnan(level) ? 0 : level)) * scale;
}

/* With lead I, the standard leads come first and in their order; else the file's order holds. */
static void add_leads(IsoTypicalBeat *typical, const IsoRecord *record, const IsoClip *clip,
                      const IsoAverage *average, const GArray *waves)
{
    gboolean standard_order = iso_record_find_lead(record, ISO_LEAD_I) >= 0;
    for (int rank = 0; rank <= ISO_LEAD_COUNT; rank++) {
        for (guint lead = 0; lead < clip->lead_count; lead++) {
            const IsoChannel *channel = iso_record_get_channel(record, clip->channels[lead]);
            IsoLead place = standard_order ? channel->lead : ISO_LEAD_NONE;
            if (place == (rank < ISO_LEAD_COUNT ? rank : ISO_LEAD_NONE))
                add_lead(typical, channel, average, lead, waves);
        }
    }
}

IsoTypicalBeat *iso_typical_beat_new(const IsoRecord *record, const IsoPassage *passage)
{
    g_auto(IsoAverage) average = {0};
    if (!iso_average_beats(passage->clip, passage->beats, iso_passage_mean_rr_ms(passage),
                           &average))
        return NULL;
    const IsoClip *median = average.median;
    g_autoptr(GArray) one_beat = iso_beats_new();
    g_array_append_vals(one_beat, &(IsoBeat){.time_us = 0}, 1);
    g_auto(IsoDelineation) found = {0};
    iso_delineate(median, one_beat, (IsoSpan){-ISO_SECOND, ISO_SECOND}, &found);

    IsoTypicalBeat *typical = g_new0(IsoTypicalBeat, 1);
    typical->label = g_array_index(average.beats, IsoBeat, 0).label;
    double *bounds_ms = typical->bounds_ms;
    read_bounds(found.global, 0, 0, iso_clip_time(median, 0), bounds_ms);
    if (!beats_bear_out_p(passage->delineation.global, average.beats,
                          bounds_ms[ISO_BOUND_QRS_ONSET] - bounds_ms[ISO_BOUND_P_ONSET]))
        bounds_ms[ISO_BOUND_P_ONSET] = bounds_ms[ISO_BOUND_P_END] = NAN;
    iso_tighten_qrs(&average, bounds_ms);
    /* Whole milliseconds, so that an interval is the difference of the marks as they are shown. */
    for (int bound = 0; bound < ISO_BOUND_COUNT; bound++)
        bounds_ms[bound] = round(bounds_ms[bound]);

    typical->shapes = iso_median_beat_new(median->rate_hz, median->length, (int)-median->first);
    typical->shapes->beats_used = average.beats->len;
    typical->leads = g_new0(IsoTypicalLead, median->lead_count);
    add_leads(typical, record, passage->clip, &average, found.waves);
    typical->centre_ms = iso_find_qrs_centre_ms(typical->shapes);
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

double iso_typical_beat_level(const IsoTypicalBeat *typical, guint lead, double qrs_onset_ms)
{
    const IsoMedianBeat *shapes = typical->shapes;
    return iso_find_level(g_array_index(shapes->leads, IsoMedianLead, lead).values_mv,
                          shapes->length, shapes->rate_hz, qrs_onset_ms);
}
