#include "formats/text/intervals.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/text/signals.h"
#include "formats/text/timing.h"
#include "formats/text/units.h"

#define INTERVAL_WORDS "rr rri rrs ibi nn nni interval intervals rrinterval rrintervals"

/* From 300 down to 20 beats a minute. */
#define SHORTEST_S 0.2
#define LONGEST_S 3.0
/* Of the values of an unnamed list, at least this share lies in that range. */
#define PLAUSIBLE_SHARE 0.95
/* A first value above this is the time of the first beat, as PhysioNet's ann2rr writes it. */
#define OFFSET_FROM_S 5.0
/* Times and intervals are each rounded to milliseconds. */
#define SUM_TOLERANCE 0.005
/* Fewer intervals than this may well grow from each to the next. */
#define FEWEST_RISING_TIMES 10

/* Seconds in one step of the values, by their size; 0 if no heart beats so. */
static double unit_by_size(const IsoColumn *column)
{
    double median = iso_median_of(iso_column_values(column), column->values->len);

    if (median >= SHORTEST_S && median <= LONGEST_S)
        return 1;
    return median >= 1000 * SHORTEST_S && median <= 1000 * LONGEST_S ? 1e-3 : 0;
}

static double stated_unit(const IsoTable *table, const IsoColumn *column,
                          const IsoReadOptions *options)
{
    return iso_unit_to_seconds(column->unit  ? column->unit
                               : table->unit ? table->unit
                                             : options->unit);
}

static gboolean is_plausible(const IsoColumn *column)
{
    const double *values = iso_column_values(column);
    double seconds = unit_by_size(column);
    guint in_range = 0;

    for (guint i = 0; i < column->values->len; i++) {
        if (!(values[i] > 0))
            return FALSE;
        in_range +=
            i == 0 || (values[i] * seconds >= SHORTEST_S && values[i] * seconds <= LONGEST_S);
    }
    return seconds > 0 && in_range >= PLAUSIBLE_SHARE * column->values->len;
}

/* A converter's counts can lie in the same range as intervals. But the steps of a sampled wave
 * keep their direction, and those of an ECG are also far from evenly sized. */
static gboolean looks_sampled(const IsoColumn *column)
{
    const double smooth_correlation = 0.95;
    const double spiky_correlation = 0.25;
    const double spiky_kurtosis = 8;
    const double *values = iso_column_values(column);
    double squares = 0;
    double fourths = 0;
    double products = 0;
    guint count = 0;

    /* From the third step on, as the first value may be an offset. */
    for (guint i = 3; i < column->values->len; i++, count++) {
        double step = values[i] - values[i - 1];
        squares += step * step;
        fourths += step * step * step * step;
        products += step * (values[i - 1] - values[i - 2]);
    }
    return products > smooth_correlation * squares ||
           (products > spiky_correlation * squares &&
            fourths * count > spiky_kurtosis * squares * squares);
}

/* Whether column `time` holds the running sum of column `index`, in seconds or in its unit. */
static gboolean is_running_sum(const IsoTable *table, guint time, guint index)
{
    const double *times = iso_column_values(iso_table_column(table, time));
    const double *values = iso_column_values(iso_table_column(table, index));
    double seconds = unit_by_size(iso_table_column(table, index));
    guint matches = 0;

    for (guint i = 1; i < table->rows; i++) {
        double step = times[i] - times[i - 1];
        for (guint row = i - 1; row <= i; row++)
            matches += fabs(step / values[row] - 1) < SUM_TOLERANCE ||
                       fabs(step / (values[row] * seconds) - 1) < SUM_TOLERANCE;
    }
    return matches > table->rows / 2;
}

static gboolean names_intervals(const IsoColumn *column)
{
    return column->kind == ISO_CELL_NUMBER && iso_unit_to_mv(column->unit) == 0 &&
           (iso_name_has_word(column->name, INTERVAL_WORDS) ||
            (column->name && g_ascii_strncasecmp(column->name, "R-R", 3) == 0)) &&
           unit_by_size(column) > 0;
}

int iso_intervals_find(const IsoTable *table, const char *path, const IsoReadOptions *options,
                       IsoRecord *record)
{
    int named = -1;
    int last = -1;
    int time = -1;
    guint signals = 0;

    for (guint i = 0; i < table->columns->len; i++) {
        const IsoColumn *column = iso_table_column(table, i);
        IsoSignalKind kind = iso_signal_kind_from_name(column->name ? column->name : "");
        IsoAxis axis = iso_column_axis(table, i);

        if (kind == ISO_SIGNAL_ECG || kind == ISO_SIGNAL_PULSE || iso_unit_to_mv(column->unit) > 0)
            return -1;
        if (named < 0 && names_intervals(column))
            named = (int)i;
        if (axis > ISO_AXIS_COUNTER) {
            time = (int)i;
        } else if (axis == ISO_AXIS_NONE && column->kind == ISO_CELL_NUMBER) {
            last = (int)i;
            signals++;
        }
    }
    if (named >= 0 || signals != 1 || table->rate_hz > 0 || options->rate_hz > 0)
        return named;

    const IsoColumn *column = iso_table_column(table, last);
    g_autofree char *name = g_path_get_basename(path);
    if (time >= 0)
        return is_plausible(column) && is_running_sum(table, time, last) ? last : -1;
    if (stated_unit(table, column, options) > 0 ||
        (iso_name_has_word(name, INTERVAL_WORDS) && unit_by_size(column) > 0))
        return last;
    if (table->unit || options->unit || !is_plausible(column) || looks_sampled(column))
        return -1;
    iso_record_warn(record, _("The values are read as RR intervals. If they are samples, give the "
                              "sampling rate."));
    return last;
}

/* The letters of the first column of text that has any for beats; else NULL. */
static const double *find_labels(const IsoTable *table)
{
    for (guint i = 0; i < table->columns->len; i++) {
        const IsoColumn *column = iso_table_column(table, i);
        for (guint row = 0; column->kind == ISO_CELL_TEXT && row < table->rows; row++) {
            if (iso_column_values(column)[row] == ISO_BEAT_NORMAL)
                return iso_column_values(column);
        }
    }
    return NULL;
}

static guint8 code_of_letter(const IsoAnnotationSet *set, double letter)
{
    for (int code = 0; code < ISO_CODE_COUNT; code++) {
        if (iso_code_to_beat_class(code) && *iso_annotation_set_symbol(set, code) == letter)
            return code;
    }
    return iso_code_from_beat_class(ISO_BEAT_UNKNOWN);
}

static gboolean holds_times(const IsoColumn *column)
{
    return column->values->len >= FEWEST_RISING_TIMES && iso_column_rises(column) &&
           !names_intervals(column) && !is_plausible(column);
}

/* Labels in a spelling that is not known would otherwise pass for normal beats. */
static void warn_of_unread_text(const IsoTable *table, const double *labels, IsoRecord *record)
{
    for (guint i = 0; !labels && i < table->columns->len; i++) {
        if (iso_table_column(table, i)->kind == ISO_CELL_TEXT)
            iso_record_warn(record,
                            _("Column %u holds text and is not read. All beats count as normal."),
                            i + 1);
    }
}

static void compare_with_times(const IsoTable *table, double sum_s, IsoRecord *record)
{
    for (guint i = 0; i < table->columns->len; i++) {
        const IsoColumn *column = iso_table_column(table, i);
        const double *times = iso_column_values(column);
        double seconds = iso_column_seconds(column, iso_column_axis(table, i));

        iso_signals_store_start(column, record);
        if (seconds > 0 && (times[table->rows - 1] - times[0]) * seconds > 1.01 * sum_s + LONGEST_S)
            iso_record_warn(record,
                            _("The times span more than the intervals: beats are missing."));
    }
}

gboolean iso_intervals_read(const IsoTable *table, guint index, const IsoReadOptions *options,
                            IsoRecord *record, GError **error)
{
    const IsoColumn *column = iso_table_column(table, index);
    const double *values = iso_column_values(column);
    const double *labels = find_labels(table);
    double stated = stated_unit(table, column, options);
    double seconds = stated > 0 ? stated : unit_by_size(column);
    IsoAnnotationSet *set = iso_annotation_set_new("rr");
    IsoAnnotation beat = {.code = iso_code_from_beat_class(ISO_BEAT_NORMAL)};
    double time_s = 0;

    record->format = "RR intervals";
    iso_record_add_annotation_set(record, set);
    if (table->rows == 0)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("The text holds no table of numbers."));
    if (holds_times(column))
        return iso_fail(error, ISO_ERROR_DAMAGED,
                        _("The values only rise, so they are times and not intervals."));
    if (!options->faults_only)
        warn_of_unread_text(table, labels, record);
    double given = iso_unit_to_seconds(options->unit);
    if (!options->faults_only && given > 0 && given != seconds)
        iso_record_warn(record, _("--unit is not used: the values are as the file gives them."));
    if (seconds != unit_by_size(column))
        iso_record_warn(record,
                        _("The intervals are not those of a human heart. Check their unit."));
    if (values[0] * seconds > OFFSET_FROM_S)
        iso_record_warn(record, _("The first value is read as the time of the first beat."));
    else if (values[0] != 0)
        iso_annotation_set_add(set, beat);

    for (guint row = 0; row < table->rows; row++) {
        if (!(values[row] > 0) && !(row == 0 && values[row] == 0))
            return iso_fail(error, ISO_ERROR_DAMAGED, _("Interval %u is missing or not positive."),
                            row + 1);
        time_s += values[row] * seconds;
        if (time_s > iso_time_to_s(ISO_MAX_DURATION_US))
            return iso_fail(error, ISO_ERROR_LIMIT,
                            _("The intervals add up to more than 400 days."));
        beat.time_us = iso_time_from_s(time_s);
        if (labels)
            beat.code = code_of_letter(set, labels[row]);
        iso_annotation_set_add(set, beat);
    }
    compare_with_times(table, time_s, record);
    iso_record_add_detail(record, _("Text"), _("Unit of the intervals"), "%s",
                          seconds == 1      ? "s"
                          : seconds == 1e-3 ? "ms"
                                            : _("As stated"));
    return TRUE;
}
