#include "record/measurements.h"

static void clear_median_lead(gpointer data)
{
    IsoMedianLead *lead = data;
    g_free(lead->name);
    g_free(lead->values_mv);
}

IsoMedianBeat *iso_median_beat_new(double rate_hz, int length, int fiducial)
{
    IsoMedianBeat *median = g_atomic_rc_box_new0(IsoMedianBeat);
    median->rate_hz = rate_hz;
    median->length = length;
    median->fiducial = fiducial;
    median->leads = g_array_new(FALSE, FALSE, sizeof(IsoMedianLead));
    g_array_set_clear_func(median->leads, clear_median_lead);
    return median;
}

static void clear_median(gpointer data)
{
    g_array_unref(((IsoMedianBeat *)data)->leads);
}

void iso_median_beat_unref(IsoMedianBeat *median)
{
    g_atomic_rc_box_release_full(median, clear_median);
}

float *iso_median_beat_add_lead(IsoMedianBeat *median, const char *name)
{
    IsoMedianLead lead = {g_utf8_make_valid(name, -1), iso_lead_from_name(name),
                          g_new0(float, median->length)};
    g_array_append_val(median->leads, lead);
    return lead.values_mv;
}

static void fill_unknown(double *values, int count)
{
    for (int i = 0; i < count; i++)
        values[i] = NAN;
}

static void clear_lead_measurements(gpointer data)
{
    g_free(((IsoLeadMeasurements *)data)->name);
}

IsoMeasurements *iso_measurements_new(void)
{
    IsoMeasurements *measurements = g_atomic_rc_box_new0(IsoMeasurements);
    fill_unknown(measurements->bounds_ms, ISO_BOUND_COUNT);
    fill_unknown(measurements->values, ISO_MEASURE_COUNT);
    measurements->leads = g_array_new(FALSE, FALSE, sizeof(IsoLeadMeasurements));
    g_array_set_clear_func(measurements->leads, clear_lead_measurements);
    return measurements;
}

static void clear_measurements(gpointer data)
{
    g_array_unref(((IsoMeasurements *)data)->leads);
}

void iso_measurements_unref(IsoMeasurements *measurements)
{
    g_atomic_rc_box_release_full(measurements, clear_measurements);
}

IsoLeadMeasurements *iso_measurements_add_lead(IsoMeasurements *measurements, const char *name)
{
    IsoLeadMeasurements lead = {g_utf8_make_valid(name, -1), iso_lead_from_name(name)};
    fill_unknown(lead.values, ISO_LEAD_MEASURE_COUNT);
    g_array_append_val(measurements->leads, lead);
    return &g_array_index(measurements->leads, IsoLeadMeasurements, measurements->leads->len - 1);
}
