#include "formats/text/timing.h"

#include <float.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/text/units.h"

#define TIME_WORDS "time times timestamp elapsed zeit temps tiempo tempo tijd seconds"
#define COUNTER_WORDS "sample samples index idx n no nr number row frame unnamed"

/* As milliseconds, a bare step below this would mean more than 20 kHz: it is in seconds. */
#define BARE_SECONDS_BELOW 0.05
/* Times that stray further from an even grid would change the intervals that are measured. */
#define LARGEST_STRAY_S 0.1
/* Many stretches shorter than this are packets stamped on arrival, not a recording with gaps. */
#define PACKET_S 0.5
#define RATE_TOLERANCE 0.005

enum {
    JUDGED_ROWS = 2000,
    FEW_GAPS = 10,
    MOST_RATE_DECIMALS = 9,
};

/* The median step of the first rows; NaN without two times. */
static double typical_step(const IsoColumn *column)
{
    const double *values = iso_column_values(column);
    guint count = MIN(column->values->len, JUDGED_ROWS);
    g_autofree double *steps = g_new(double, count + 1);

    for (guint i = 1; i < count; i++)
        steps[i - 1] = values[i] - values[i - 1];
    return iso_median_of(steps, MAX(count, 1) - 1);
}

gboolean iso_column_rises(const IsoColumn *column)
{
    const double *values = iso_column_values(column);

    for (guint i = 1; i < MIN(column->values->len, JUDGED_ROWS); i++) {
        if (values[i] <= values[i - 1])
            return FALSE;
    }
    return typical_step(column) > 0;
}

IsoAxis iso_column_axis(const IsoTable *table, guint index)
{
    const IsoColumn *column = iso_table_column(table, index);
    const char *name = column->name;
    gboolean has_unit = iso_unit_to_seconds(column->unit) > 0;

    if (column->kind != ISO_CELL_NUMBER)
        return column->kind == ISO_CELL_CLOCK ? ISO_AXIS_CLOCK : ISO_AXIS_NONE;
    if (table->columns->len == 1 || iso_unit_to_mv(column->unit) > 0)
        return ISO_AXIS_NONE;
    if (iso_name_has_word(name, TIME_WORDS) && (index == 0 || typical_step(column) > 0))
        return has_unit ? ISO_AXIS_WITH_UNIT : ISO_AXIS_BARE;
    if (!iso_column_rises(column) ||
        iso_signal_kind_from_name(name ? name : "") != ISO_SIGNAL_UNKNOWN)
        return ISO_AXIS_NONE;
    if (index == 0 && has_unit)
        return ISO_AXIS_WITH_UNIT;
    if (typical_step(column) == 1 && (index == 0 || iso_name_has_word(name, COUNTER_WORDS)))
        return ISO_AXIS_COUNTER;
    return index == 0 || iso_name_has_word(name, "t") ? ISO_AXIS_BARE : ISO_AXIS_NONE;
}

double iso_column_seconds(const IsoColumn *column, IsoAxis axis)
{
    if (axis == ISO_AXIS_WITH_UNIT)
        return iso_unit_to_seconds(column->unit);
    return axis == ISO_AXIS_CLOCK ||
           (axis == ISO_AXIS_BARE && typical_step(column) < BARE_SECONDS_BELOW);
}

/* The roundest rate that the times allow. */
static double round_rate(double rate_hz, double uncertainty_hz)
{
    for (int decimals = 0; decimals <= MOST_RATE_DECIMALS; decimals++) {
        double rounded = round(rate_hz * pow(10, decimals)) / pow(10, decimals);
        if (rounded > 0 && fabs(rounded - rate_hz) <= uncertainty_hz)
            return rounded;
    }
    return rate_hz;
}

typedef struct {
    const double *times;
    guint rows; /* that have one */
    double seconds;
    double typical;    /* in the column's unit, as the next */
    double resolution; /* of the times as they are written */
} Axis;

static gboolean find_stretches(const Axis *axis, GArray *stretches, GError **error)
{
    double longest = 1.001 * MAX(1.5 * axis->typical, axis->typical + axis->resolution);

    for (guint row = 0; row < axis->rows; row++) {
        double step = row > 0 ? axis->times[row] - axis->times[row - 1] : 0;
        IsoRowSpan stretch = {row, 0, axis->times[row] * axis->seconds};

        if (isnan(axis->times[row]) || step < 0)
            return iso_fail(error, ISO_ERROR_NEEDS_RATE,
                            _("The time in row %u is missing or earlier than the one above, so the "
                              "sampling rate is not known."),
                            row + 1);
        if (row == 0 || step > longest)
            g_array_append_val(stretches, stretch);
        g_array_index(stretches, IsoRowSpan, stretches->len - 1).rows++;
    }
    return TRUE;
}

static double largest_stray_s(const Axis *axis, const IsoTiming *timing)
{
    double largest_s = 0;

    for (guint i = 0; i < timing->stretches->len; i++) {
        const IsoRowSpan *stretch = &g_array_index(timing->stretches, IsoRowSpan, i);
        const double *times = axis->times + stretch->first_row;
        for (guint n = 0; n < stretch->rows; n++) {
            double stray_s = fabs((times[n] - times[0]) * axis->seconds - n / timing->rate_hz);
            largest_s = MAX(largest_s, stray_s);
        }
    }
    return largest_s - axis->resolution * axis->seconds;
}

static gboolean measure_times(IsoTiming *timing, const Axis *axis, double stated_hz,
                              IsoRecord *record, GError **error)
{
    if (!find_stretches(axis, timing->stretches, error))
        return FALSE;

    guint count = timing->stretches->len;
    double span_s = 0;
    for (guint i = 0; i < count; i++) {
        const IsoRowSpan *stretch = &g_array_index(timing->stretches, IsoRowSpan, i);
        const double *times = axis->times + stretch->first_row;
        span_s += (times[stretch->rows - 1] - times[0]) * axis->seconds;
    }

    gboolean usable =
        axis->typical > 0 && span_s > 0 && (count < FEW_GAPS || span_s > PACKET_S * count);
    double rate_hz = (axis->rows - count) / span_s;
    double uncertainty_hz = rate_hz * count * axis->resolution * axis->seconds / span_s;
    gboolean agrees = fabs(stated_hz - rate_hz) <= RATE_TOLERANCE * rate_hz;
    timing->rate_hz = agrees ? stated_hz : round_rate(rate_hz, uncertainty_hz);

    double stray_s = usable ? largest_stray_s(axis, timing) : INFINITY;
    if (stray_s > LARGEST_STRAY_S)
        return iso_fail(
            error, ISO_ERROR_NEEDS_RATE,
            _("The times are too few, too coarse or too uneven to give a sampling rate."));
    if (stray_s > 0.5 / timing->rate_hz)
        iso_record_warn(record, _("The times are uneven. The samples are spaced evenly at %g Hz."),
                        timing->rate_hz);
    if (stated_hz > 0 && !agrees)
        iso_record_warn(record, _("The times give %g Hz, which is used in place of %g Hz."),
                        timing->rate_hz, stated_hz);
    return TRUE;
}

static Axis read_axis(const IsoTable *table, guint index, double stated_hz)
{
    const IsoColumn *column = iso_table_column(table, index);
    IsoAxis kind = iso_column_axis(table, index);
    Axis axis = {iso_column_values(column), table->rows, iso_column_seconds(column, kind),
                 typical_step(column), pow(10, -column->decimals)};

    /* A channel that is shorter than others leaves its last times empty. */
    while (axis.rows > 0 && isnan(axis.times[axis.rows - 1]))
        axis.rows--;
    if (axis.rows > 0)
        axis.resolution = MAX(axis.resolution, 2 * DBL_EPSILON * fabs(axis.times[axis.rows - 1]));
    /* With a rate, the numbers that a counter skips are gaps. */
    if (kind == ISO_AXIS_COUNTER && stated_hz > 0) {
        axis.seconds = 1 / stated_hz;
        axis.resolution = DBL_EPSILON;
    }
    return axis;
}

static gboolean ask_for_rate(const IsoTable *table, int index, GError **error)
{
    if (table->unclear_rate)
        return iso_fail(error, ISO_ERROR_NEEDS_RATE,
                        _("The file gives the sampling rate as “%s”, which is not clear."),
                        table->unclear_rate);

    const char *cause = _("The file does not give a sampling rate.");
    if (index < 0 && iso_table_column(table, 0)->kind == ISO_CELL_TEXT)
        cause = _("The first column holds text, not times, so the sampling rate is not known.");
    else if (index >= 0 && iso_column_axis(table, index) == ISO_AXIS_BARE)
        cause = _("The times have no unit, so the sampling rate is not known.");
    return iso_fail(error, ISO_ERROR_NEEDS_RATE, "%s", cause);
}

static gboolean has_skips(const Axis *axis)
{
    g_autoptr(GArray) stretches = g_array_new(FALSE, FALSE, sizeof(IsoRowSpan));
    return !find_stretches(axis, stretches, NULL) || stretches->len > 1;
}

gboolean iso_timing_find(IsoTiming *timing, const IsoTable *table, int index,
                         const IsoReadOptions *options, IsoRecord *record, GError **error)
{
    double stated_hz = table->rate_hz > 0 ? table->rate_hz : options->rate_hz;
    Axis axis = index < 0 ? (Axis){0} : read_axis(table, index, stated_hz);

    timing->stretches = g_array_new(FALSE, FALSE, sizeof(IsoRowSpan));
    if (table->rate_hz > 0 && options->rate_hz > 0 && table->rate_hz != options->rate_hz)
        iso_record_warn(record, _("The file states %g Hz, which is used in place of %g Hz."),
                        table->rate_hz, options->rate_hz);
    if (axis.seconds > 0 &&
        measure_times(timing, &axis, stated_hz, record, stated_hz > 0 ? NULL : error))
        return TRUE;
    if (stated_hz <= 0)
        return axis.seconds > 0 ? FALSE : ask_for_rate(table, index, error);
    if (table->skips_rows)
        iso_record_warn(record, _("Empty lines between the values are skipped."));
    if (axis.seconds == 0 && has_skips(&axis))
        iso_record_warn(record, _("The times skip but have no unit, so gaps are not shown. Add the "
                                  "unit to their name, as in “Time [ms]”."));
    if (axis.seconds > 0 && table->rows > 1)
        iso_record_warn(record,
                        _("The times are not used. The samples are spaced evenly at %g Hz."),
                        stated_hz);

    IsoRowSpan whole = {0, table->rows, 0};
    g_array_set_size(timing->stretches, 0);
    g_array_append_val(timing->stretches, whole);
    timing->rate_hz = stated_hz;
    return TRUE;
}

void iso_timing_clear(IsoTiming *timing)
{
    g_clear_pointer(&timing->stretches, g_array_unref);
}
