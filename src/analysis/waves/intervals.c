#include "analysis/waves/intervals.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/waves/amplitudes.h"

/* A net area under this share of the whole area points nowhere in particular. */
#define LEAST_NET_SHARE 0.08
/* A wave whose mean height is under the converter's usual step has no direction. */
#define LEAST_MEAN_MV 0.005

typedef struct {
    IsoMeasure measure;
    IsoBound from;
    IsoBound to;
} Stretch;

static const Stretch intervals[] = {
    {ISO_MEASURE_P_MS, ISO_BOUND_P_ONSET, ISO_BOUND_P_END},
    {ISO_MEASURE_PR_MS, ISO_BOUND_P_ONSET, ISO_BOUND_QRS_ONSET},
    {ISO_MEASURE_QRS_MS, ISO_BOUND_QRS_ONSET, ISO_BOUND_QRS_END},
    {ISO_MEASURE_QT_MS, ISO_BOUND_QRS_ONSET, ISO_BOUND_T_END},
};

static const Stretch axes[] = {
    {ISO_MEASURE_P_AXIS_DEG, ISO_BOUND_P_ONSET, ISO_BOUND_P_END},
    {ISO_MEASURE_QRS_AXIS_DEG, ISO_BOUND_QRS_ONSET, ISO_BOUND_QRS_END},
    {ISO_MEASURE_T_AXIS_DEG, ISO_BOUND_QRS_END, ISO_BOUND_T_END},
};

/* What each limb lead sees of a unit vector to the left and of one to the feet (Einthoven). */
#define SIN_60 0.8660254037844386
static const double lead_vectors[][2] = {
    [ISO_LEAD_I] = {1, 0},
    [ISO_LEAD_II] = {0.5, SIN_60},
    [ISO_LEAD_III] = {-0.5, SIN_60},
    [ISO_LEAD_AVR] = {-0.75, -SIN_60 / 2},
    [ISO_LEAD_AVL] = {0.75, -SIN_60 / 2},
    [ISO_LEAD_AVF] = {0, SIN_60},
};

static const char *const no_rate = N_("Fewer than two readable beats in a row");

/* Why the stretch cannot be measured, or NULL. */
static const char *find_obstacle(const IsoTypicalBeat *typical, const double *bounds_ms,
                                 const gboolean *by_reader, Stretch stretch)
{
    if (!typical)
        return N_("No readable beat");
    if (bounds_ms[stretch.to] > bounds_ms[stretch.from])
        return NULL;
    if (!isnan(bounds_ms[stretch.to] - bounds_ms[stretch.from]))
        return N_("The marks are out of order");
    IsoBound missing = isnan(bounds_ms[stretch.from]) ? stretch.from : stretch.to;
    if (by_reader[missing])
        return N_("The reader removed the mark");
    if (missing == ISO_BOUND_T_END)
        return N_("No clear end of the T wave");
    return missing <= ISO_BOUND_P_END ? N_("No P wave tied to the QRS")
                                      : N_("No clear QRS complex");
}

/* The least-squares direction of the limb leads' net areas. Returns why there is none, or NULL. */
static const char *find_axis(const IsoTypicalBeat *typical, const double *bounds_ms,
                             Stretch stretch, double *axis_deg)
{
    const IsoMedianBeat *shapes = typical->shapes;
    double xx = 0, xy = 0, yy = 0, x_area = 0, y_area = 0, net = 0, whole = 0;
    int leads = 0;
    for (guint i = 0; i < shapes->leads->len; i++) {
        IsoLead lead = g_array_index(shapes->leads, IsoMedianLead, i).lead;
        if (lead == ISO_LEAD_NONE || lead > ISO_LEAD_AVF || !typical->leads[i].calibrated)
            continue;
        /* The other limb leads are computed from these, so they are wrong too. */
        if (lead <= ISO_LEAD_II && typical->leads[i].quality == ISO_QUALITY_FLAT)
            return N_("A limb lead is flat");
        IsoWaveArea area = iso_measure_area(typical, i, bounds_ms, stretch.from, stretch.to);
        if (isnan(area.net_mv))
            continue;
        const double *vector = lead_vectors[lead];
        xx += vector[0] * vector[0];
        xy += vector[0] * vector[1];
        yy += vector[1] * vector[1];
        x_area += vector[0] * area.net_mv;
        y_area += vector[1] * area.net_mv;
        net += fabs(area.net_mv);
        whole += area.whole_mv;
        leads++;
    }
    /* Any two different limb leads give at least 3/16. */
    if (xx * yy - xy * xy < 0.1)
        return N_("Needs two calibrated limb leads");
    if (net < LEAST_NET_SHARE * whole || whole < LEAST_MEAN_MV * leads)
        return N_("The wave has no clear direction");
    *axis_deg = atan2(xx * y_area - xy * x_area, yy * x_area - xy * y_area) * 180 / G_PI;
    return NULL;
}

static void correct_qt(IsoMeasurements *result)
{
    double qt_ms = result->values[ISO_MEASURE_QT_MS];
    double rr_s = result->values[ISO_MEASURE_RR_MS] / 1000;
    result->values[ISO_MEASURE_QTC_BAZETT_MS] = qt_ms / sqrt(rr_s);
    result->values[ISO_MEASURE_QTC_FRIDERICIA_MS] = qt_ms / cbrt(rr_s);
    result->values[ISO_MEASURE_QTC_FRAMINGHAM_MS] = qt_ms + 154 * (1 - rr_s);
    result->values[ISO_MEASURE_QTC_HODGES_MS] = qt_ms + 1.75 * (60 / rr_s - 60);
    for (int qtc = ISO_MEASURE_QTC_BAZETT_MS; qtc <= ISO_MEASURE_QTC_HODGES_MS; qtc++) {
        result->reasons[qtc] =
            isnan(qt_ms) ? result->reasons[ISO_MEASURE_QT_MS] : result->reasons[ISO_MEASURE_RR_MS];
        result->by_reader[qtc] = result->by_reader[ISO_MEASURE_QT_MS];
    }
}

IsoMeasurements *iso_measure_between(const IsoTypicalBeat *typical, double rr_ms,
                                     const double bounds_ms[ISO_BOUND_COUNT],
                                     const gboolean by_reader[ISO_BOUND_COUNT])
{
    IsoMeasurements *result = iso_measurements_new();
    memcpy(result->bounds_ms, bounds_ms, sizeof result->bounds_ms);
    result->values[ISO_MEASURE_RR_MS] = rr_ms;
    result->values[ISO_MEASURE_HEART_RATE_BPM] = 60000 / rr_ms;
    if (isnan(rr_ms)) {
        result->reasons[ISO_MEASURE_RR_MS] = no_rate;
        result->reasons[ISO_MEASURE_HEART_RATE_BPM] = no_rate;
    }

    for (gsize i = 0; i < G_N_ELEMENTS(intervals); i++) {
        Stretch interval = intervals[i];
        result->by_reader[interval.measure] = by_reader[interval.from] || by_reader[interval.to];
        result->reasons[interval.measure] = find_obstacle(typical, bounds_ms, by_reader, interval);
        if (!result->reasons[interval.measure])
            result->values[interval.measure] = bounds_ms[interval.to] - bounds_ms[interval.from];
    }
    correct_qt(result);

    for (gsize i = 0; i < G_N_ELEMENTS(axes); i++) {
        Stretch axis = axes[i];
        const char *obstacle = find_obstacle(typical, bounds_ms, by_reader, axis);
        /* The QRS onset also sets the level from which the QRS and T areas count. */
        result->by_reader[axis.measure] =
            by_reader[axis.from] || by_reader[axis.to] ||
            (axis.measure == ISO_MEASURE_T_AXIS_DEG && by_reader[ISO_BOUND_QRS_ONSET]);
        result->reasons[axis.measure] =
            obstacle ? obstacle
                     : find_axis(typical, bounds_ms, axis, &result->values[axis.measure]);
    }

    for (guint i = 0; typical && i < typical->shapes->leads->len; i++) {
        const char *name = g_array_index(typical->shapes->leads, IsoMedianLead, i).name;
        iso_measure_lead(typical, i, bounds_ms, by_reader,
                         iso_measurements_add_lead(result, name)->values);
    }
    return result;
}
