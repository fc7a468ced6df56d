#include "analysis/pulse/pressure.h"

#include <glib/gi18n.h>

#include "analysis/variability/statistics.h"
#include "base/error.h"

#define LOWEST_MMHG 20.0
#define HIGHEST_MMHG 300.0
/* A cuff takes about 20 s; the beats this close to its time stand for it. */
#define CUFF_REACH_US (10 * ISO_SECOND)
#define FEWEST_CUFF_BEATS 3
/* Readings must differ by this much in what a slope is fitted on, or noise decides it. */
#define LEAST_RUN_OFF_SPREAD 0.01
#define LEAST_TRANSIT_SPREAD 0.003
/* A pulse is about 0.1 % of the impedance; this much means that the base was filtered away. */
#define LARGEST_FALL_SHARE 0.2

static const struct {
    const char *key;
    const char *name;
} METHODS[ISO_PRESSURE_METHOD_COUNT] = {
    [ISO_PRESSURE_IMPEDANCE] = {"impedance", N_("Bio-impedance")},
    [ISO_PRESSURE_TRANSIT] = {"transit", N_("Pulse transit time")},
};

const char *iso_pressure_method_key(IsoPressureMethod method)
{
    return METHODS[method].key;
}

IsoPressureMethod iso_pressure_method_from_key(const char *key)
{
    IsoPressureMethod method = 0;
    while (method < ISO_PRESSURE_METHOD_COUNT && g_strcmp0(key, METHODS[method].key) != 0)
        method++;
    return method;
}

const char *iso_pressure_method_name(IsoPressureMethod method)
{
    return _(METHODS[method].name);
}

IsoSignalKind iso_pressure_method_sensor(IsoPressureMethod method)
{
    return method == ISO_PRESSURE_TRANSIT ? ISO_SIGNAL_PULSE : ISO_SIGNAL_IMPEDANCE;
}

static gboolean is_plausible(double systolic_mmhg, double diastolic_mmhg)
{
    return diastolic_mmhg >= LOWEST_MMHG && systolic_mmhg > diastolic_mmhg &&
           systolic_mmhg <= HIGHEST_MMHG;
}

gboolean iso_cuff_check(const IsoCuff *cuff, GError **error)
{
    return is_plausible(cuff->systolic_mmhg, cuff->diastolic_mmhg) ||
           iso_fail(error, ISO_ERROR_INVALID,
                    _("Pressures must be from 20 to 300 mmHg, systolic above diastolic."));
}

GArray *iso_cuffs_list(const IsoRecord *record)
{
    GArray *cuffs = g_array_new(FALSE, FALSE, sizeof(IsoCuff));
    for (guint i = 0; i < record->review->marks->len; i++) {
        const IsoMark *mark = record->review->marks->pdata[i];
        IsoCuff cuff = {mark->span.start_us, mark->values[0], mark->values[1]};
        if (mark->kind == ISO_MARK_CUFF)
            g_array_append_val(cuffs, cuff);
    }
    return cuffs;
}

static IsoPressureBeat blank_beat(IsoTime time_us)
{
    return (IsoPressureBeat){time_us, NAN, NAN, NAN, NAN, NAN, NAN};
}

static void add_impedance_beats(GArray *beats, const IsoPulseTrain *train, const GArray *noise)
{
    for (guint i = 1; i < train->pulses->len; i++) {
        const IsoPulse *pulse = &g_array_index(train->pulses, IsoPulse, i);
        if (!pulse->usual || iso_spans_overlap(noise, pulse[-1].time_us, pulse->time_us))
            continue;
        IsoPressureBeat beat = blank_beat(pulse->time_us);
        beat.interval_s = iso_time_to_s(pulse->time_us - pulse[-1].time_us);
        beat.impedance_ohm = pulse->level;
        beat.impedance_fall_ohm = pulse->height;
        g_array_append_val(beats, beat);
    }
}

static void add_transit_beats(GArray *beats, const IsoPulseTrain *train, const IsoRhythm *ecg)
{
    g_autoptr(GArray) transits = iso_transits_measure(train, ecg);
    for (guint i = 0; i < transits->len; i++) {
        const IsoTransit *transit = &g_array_index(transits, IsoTransit, i);
        IsoPressureBeat beat = blank_beat(transit->time_us);
        beat.transit_ms = transit->transit_ms;
        g_array_append_val(beats, beat);
    }
}

static double median_member(const IsoPressureBeat *beats, guint count, gsize offset)
{
    if (isnan(G_STRUCT_MEMBER(double, beats, offset)))
        return NAN;
    g_autofree double *values = g_new(double, count);
    for (guint i = 0; i < count; i++)
        values[i] = G_STRUCT_MEMBER(double, &beats[i], offset);
    return iso_statistics_median(values, count);
}

/* The reading's pressures, with the medians of the beats around it. */
static gboolean describe_reading(const IsoRecord *record, const GArray *beats, const IsoCuff *cuff,
                                 IsoPressureBeat *reading, GError **error)
{
    const IsoPressureBeat *near = NULL;
    guint count = 0;
    for (guint i = 0; i < beats->len; i++) {
        const IsoPressureBeat *beat = &g_array_index(beats, IsoPressureBeat, i);
        if (ABS(beat->time_us - cuff->time_us) <= CUFF_REACH_US && count++ == 0)
            near = beat;
    }
    if (count < FEWEST_CUFF_BEATS) {
        g_autofree char *time = iso_record_format_time(record, cuff->time_us);
        return iso_fail(error, ISO_ERROR_UNAVAILABLE,
                        cuff->time_us > record->duration_us
                            ? _("There are too few usable pulses around the cuff reading at %s, "
                                "which is after the end of the recording.")
                            : _("There are too few usable pulses around the cuff reading at %s."),
                        time);
    }
    *reading = (IsoPressureBeat){
        cuff->time_us,
        cuff->systolic_mmhg,
        cuff->diastolic_mmhg,
        median_member(near, count, offsetof(IsoPressureBeat, interval_s)),
        median_member(near, count, offsetof(IsoPressureBeat, impedance_ohm)),
        median_member(near, count, offsetof(IsoPressureBeat, impedance_fall_ohm)),
        median_member(near, count, offsetof(IsoPressureBeat, transit_ms)),
    };
    return iso_cuff_check(cuff, error);
}

/* T / Z², on which the logarithm of the diastolic pressure falls. */
static double run_off(const IsoPressureBeat *beat)
{
    return beat->interval_s / (beat->impedance_ohm * beat->impedance_ohm);
}

static gboolean apply_impedance(IsoPressure *pressure, const IsoPressureBeat *readings, guint count,
                                GError **error)
{
    IsoLineFit decay = {0};
    double log_ratio = 0;
    double pulse_mmhg = 0;
    double fall_ohm = 0;
    for (const IsoPressureBeat *reading = readings; reading < readings + count; reading++) {
        if (!(reading->impedance_fall_ohm < LARGEST_FALL_SHARE * reading->impedance_ohm)) {
            return iso_fail(error, ISO_ERROR_UNAVAILABLE,
                            _("The channel holds only the change of impedance, not its base."));
        }
        iso_line_fit_add(&decay, run_off(reading), log(reading->diastolic_mmhg));
        log_ratio += log(reading->systolic_mmhg / reading->diastolic_mmhg) / count;
        pulse_mmhg += reading->systolic_mmhg - reading->diastolic_mmhg;
        fall_ohm += reading->impedance_fall_ohm;
    }
    double k = -iso_line_fit_slope(&decay) * decay.x.mean;
    if (!(k > 0 && iso_moments_sd(&decay.x) >= LEAST_RUN_OFF_SPREAD * decay.x.mean)) {
        k = log_ratio;
        if (count > 1)
            pressure->warning = N_("The cuff readings give no slope, so their mean is used.");
    }
    for (guint i = 0; i < pressure->beats->len; i++) {
        IsoPressureBeat *beat = &g_array_index(pressure->beats, IsoPressureBeat, i);
        beat->diastolic_mmhg = exp(decay.y.mean + k * (1 - run_off(beat) / decay.x.mean));
        beat->systolic_mmhg =
            beat->diastolic_mmhg + pulse_mmhg * beat->impedance_fall_ohm / fall_ohm;
    }
    return TRUE;
}

static gboolean apply_transit(IsoPressure *pressure, const IsoPressureBeat *readings, guint count,
                              GError **error)
{
    IsoLineFit systolic = {0};
    IsoLineFit diastolic = {0};
    for (const IsoPressureBeat *reading = readings; reading < readings + count; reading++) {
        iso_line_fit_add(&systolic, log(reading->transit_ms), reading->systolic_mmhg);
        iso_line_fit_add(&diastolic, log(reading->transit_ms), reading->diastolic_mmhg);
    }
    if (iso_moments_sd(&systolic.x) < LEAST_TRANSIT_SPREAD) {
        return iso_fail(error, ISO_ERROR_UNAVAILABLE,
                        _("The transit time is the same at all cuff readings. Add one taken at "
                          "another pressure."));
    }
    if (iso_line_fit_slope(&systolic) >= 0)
        pressure->warning = N_("Pressure should fall as transit time grows. Check the readings.");
    for (guint i = 0; i < pressure->beats->len; i++) {
        IsoPressureBeat *beat = &g_array_index(pressure->beats, IsoPressureBeat, i);
        beat->systolic_mmhg = iso_line_fit_at(&systolic, log(beat->transit_ms));
        beat->diastolic_mmhg = iso_line_fit_at(&diastolic, log(beat->transit_ms));
    }
    return TRUE;
}

static void drop_implausible(IsoPressure *pressure)
{
    guint kept = 0;
    for (guint i = 0; i < pressure->beats->len; i++) {
        IsoPressureBeat beat = g_array_index(pressure->beats, IsoPressureBeat, i);
        if (is_plausible(beat.systolic_mmhg, beat.diastolic_mmhg))
            g_array_index(pressure->beats, IsoPressureBeat, kept++) = beat;
    }
    pressure->implausible = pressure->beats->len - kept;
    g_array_set_size(pressure->beats, kept);
}

IsoPressure *iso_pressure_estimate(const IsoRecord *record, IsoPressureMethod method,
                                   const IsoPulseTrain *train, const IsoRhythm *ecg,
                                   const GArray *cuffs, GError **error)
{
    gboolean by_transit = method == ISO_PRESSURE_TRANSIT;
    if (cuffs->len < (by_transit ? 2 : 1)) {
        iso_fail(error, ISO_ERROR_UNAVAILABLE, "%s",
                 by_transit ? _("The transit-time method needs two cuff readings.")
                            : _("No pressure can be estimated without a cuff reading."));
        return NULL;
    }
    g_autoptr(IsoPressure) pressure = g_new0(IsoPressure, 1);
    pressure->method = method;
    pressure->beats = g_array_new(FALSE, FALSE, sizeof(IsoPressureBeat));
    if (by_transit) {
        add_transit_beats(pressure->beats, train, ecg);
    } else {
        g_autoptr(GArray) noise = iso_pulse_train_list_noise(train, record);
        add_impedance_beats(pressure->beats, train, noise);
    }

    g_autofree IsoPressureBeat *readings = g_new(IsoPressureBeat, cuffs->len);
    for (guint i = 0; i < cuffs->len; i++) {
        if (!describe_reading(record, pressure->beats, &g_array_index(cuffs, IsoCuff, i),
                              &readings[i], error))
            return NULL;
    }
    if (!(by_transit ? apply_transit : apply_impedance)(pressure, readings, cuffs->len, error))
        return NULL;
    drop_implausible(pressure);
    return g_steal_pointer(&pressure);
}

void iso_pressure_free(IsoPressure *pressure)
{
    g_array_unref(pressure->beats);
    g_free(pressure);
}
