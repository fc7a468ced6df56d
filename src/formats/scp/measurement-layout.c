#include "formats/scp/measurement-layout.h"

#include "formats/scp/measurements.h"

#define LEAD_REJECTED 29998
#define WAVE_ABSENT 19999
#define RATES_SIZE 7
#define FIRST_MEASURE_NUMBER 8
#define FIRST_LEAD_NUMBER 32

IsoScpGlobalParts iso_scp_global_split(IsoCursor data, guint8 version)
{
    IsoScpGlobalParts parts = {0};
    gsize blocks = iso_cursor_u8(&data);
    gsize spikes = iso_cursor_u8(&data);
    parts.intervals = iso_scp_take_part(&data, 4);
    parts.blocks = iso_scp_take_part(&data, blocks * ISO_SCP_BLOCK_SIZE);
    parts.spikes = iso_scp_take_part(&data, spikes * ISO_SCP_SPIKE_SIZE);
    parts.cut_short = data.overrun;
    parts.size = data.position;
    /* In older files the maker's data follows here, and would pass for a count of beats. */
    if (version < ISO_SCP_VERSION_1_3)
        return parts;

    parts.spike_info = iso_scp_take_part(&data, spikes * ISO_SCP_SPIKE_INFO_SIZE);
    parts.size = data.position;
    iso_cursor_take(&data, iso_cursor_u16(&data)); /* each beat's type */
    IsoCursor rates = iso_scp_take_part(&data, RATES_SIZE);
    /* What does not fit this layout is the maker's own. */
    if (!data.overrun) {
        parts.rates = rates;
        parts.size = data.position;
    }
    return parts;
}

double iso_scp_take_measurement(IsoCursor *cursor)
{
    int value = (gint16)iso_cursor_u16(cursor);
    gboolean special =
        value == ISO_SCP_NOT_COMPUTED || value == LEAD_REJECTED || value == WAVE_ABSENT;
    return cursor->overrun || special ? NAN : value;
}

static double positive(double value)
{
    return value > 0 ? value : NAN;
}

static double take_axis(IsoCursor *cursor)
{
    double degrees = iso_scp_take_measurement(cursor);
    /* Some carts count from 0 to 360. */
    return fabs(degrees) <= 360 ? remainder(degrees, 360) : NAN;
}

void iso_scp_global_read(IsoMeasurements *measurements, const IsoScpGlobalParts *parts)
{
    double *values = measurements->values;
    double *bounds = measurements->bounds_ms;
    IsoCursor block = parts->blocks;
    for (IsoBound bound = 0; bound < ISO_BOUND_COUNT; bound++) {
        double time_ms = iso_scp_take_measurement(&block);
        /* Only the first can lie at the very start; elsewhere zero stands for "not found". */
        bounds[bound] = bound == ISO_BOUND_P_ONSET && time_ms == 0 ? 0 : positive(time_ms);
    }
    if (bounds[ISO_BOUND_P_ONSET] == 0 && isnan(bounds[ISO_BOUND_P_END]))
        bounds[ISO_BOUND_P_ONSET] = NAN;
    values[ISO_MEASURE_P_MS] = positive(bounds[ISO_BOUND_P_END] - bounds[ISO_BOUND_P_ONSET]);
    values[ISO_MEASURE_PR_MS] = positive(bounds[ISO_BOUND_QRS_ONSET] - bounds[ISO_BOUND_P_ONSET]);
    values[ISO_MEASURE_QRS_MS] = positive(bounds[ISO_BOUND_QRS_END] - bounds[ISO_BOUND_QRS_ONSET]);
    values[ISO_MEASURE_QT_MS] = positive(bounds[ISO_BOUND_T_END] - bounds[ISO_BOUND_QRS_ONSET]);
    values[ISO_MEASURE_P_AXIS_DEG] = take_axis(&block);
    values[ISO_MEASURE_QRS_AXIS_DEG] = take_axis(&block);
    values[ISO_MEASURE_T_AXIS_DEG] = take_axis(&block);

    IsoCursor intervals = parts->intervals;
    IsoCursor rates = parts->rates;
    double rr_ms = positive(iso_scp_take_measurement(&intervals));
    double rate_bpm = positive(iso_scp_take_measurement(&rates));
    values[ISO_MEASURE_RR_MS] = rr_ms;
    values[ISO_MEASURE_HEART_RATE_BPM] = isnan(rate_bpm) ? round(60000 / rr_ms) : rate_bpm;
    iso_cursor_u16(&rates); /* the atrial rate */
    double qtc_ms = positive(iso_scp_take_measurement(&rates));
    guint formula = iso_cursor_u8(&rates);
    values[formula == ISO_SCP_FORMULA_BAZETT   ? ISO_MEASURE_QTC_BAZETT_MS
           : formula == ISO_SCP_FORMULA_HODGES ? ISO_MEASURE_QTC_HODGES_MS
                                               : ISO_MEASURE_QTC_UNSTATED_MS] = qtc_ms;
}

IsoLeadMeasure iso_scp_lead_measure_at(guint place)
{
    static const struct {
        guint place;
        IsoLeadMeasure measure;
    } places[] = {
        {0, ISO_LEAD_P_MS},           {1, ISO_LEAD_PR_MS},          {2, ISO_LEAD_QRS_MS},
        {3, ISO_LEAD_QT_MS},          {4, ISO_LEAD_Q_MS},           {5, ISO_LEAD_R_MS},
        {6, ISO_LEAD_S_MS},           {7, ISO_LEAD_R2_MS},          {9, ISO_LEAD_Q_UV},
        {10, ISO_LEAD_R_UV},          {11, ISO_LEAD_S_UV},          {12, ISO_LEAD_R2_UV},
        {14, ISO_LEAD_ST_J_UV},       {15, ISO_LEAD_P_POSITIVE_UV}, {16, ISO_LEAD_P_NEGATIVE_UV},
        {17, ISO_LEAD_T_POSITIVE_UV}, {18, ISO_LEAD_T_NEGATIVE_UV}, {27, ISO_LEAD_ST_J60_UV},
        {28, ISO_LEAD_ST_J80_UV},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(places); i++) {
        if (places[i].place == place)
            return places[i].measure;
    }
    return ISO_LEAD_MEASURE_COUNT;
}

double *iso_scp_measurement_by_number(IsoMeasurements *measurements, guint number)
{
    /* Stored in files, so the order may only grow. */
    static const IsoMeasure measures[] = {
        ISO_MEASURE_HEART_RATE_BPM,
        ISO_MEASURE_RR_MS,
        ISO_MEASURE_P_MS,
        ISO_MEASURE_PR_MS,
        ISO_MEASURE_QRS_MS,
        ISO_MEASURE_QT_MS,
        ISO_MEASURE_QTC_BAZETT_MS,
        ISO_MEASURE_QTC_FRIDERICIA_MS,
        ISO_MEASURE_QTC_FRAMINGHAM_MS,
        ISO_MEASURE_QTC_HODGES_MS,
        ISO_MEASURE_QTC_UNSTATED_MS,
        ISO_MEASURE_P_AXIS_DEG,
        ISO_MEASURE_QRS_AXIS_DEG,
        ISO_MEASURE_T_AXIS_DEG,
    };
    if (number < ISO_BOUND_COUNT)
        return &measurements->bounds_ms[number];
    if (number >= FIRST_MEASURE_NUMBER && number - FIRST_MEASURE_NUMBER < G_N_ELEMENTS(measures))
        return &measurements->values[measures[number - FIRST_MEASURE_NUMBER]];
    if (number >= FIRST_LEAD_NUMBER && number - FIRST_LEAD_NUMBER < measurements->leads->len)
        return &g_array_index(measurements->leads, IsoLeadMeasurements, number - FIRST_LEAD_NUMBER)
                    .values[ISO_LEAD_T_MS];
    return NULL;
}
