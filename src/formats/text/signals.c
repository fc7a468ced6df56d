#include "formats/text/signals.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "formats/common/calendar.h"
#include "formats/text/decimal.h"
#include "formats/text/pieces.h"
#include "formats/text/timing.h"
#include "formats/text/units.h"

/* A clock that starts below this may as well count from the start of the recording. */
#define EARLIEST_CLOCK_S 3600.0

/* Columns of signals, and the times that stand to their left. */
typedef struct {
    guint end; /* the column after its last */
    int time;  /* the most telling of its columns of times; -1 without any */
    gboolean has_signal;
    IsoTiming timing;
} Group;

static gboolean is_signal(const IsoColumn *column, IsoAxis axis)
{
    return axis == ISO_AXIS_NONE && !iso_name_has_word(column->name, "date datum") &&
           (column->kind == ISO_CELL_NUMBER || (column->kind == ISO_CELL_MISSING && column->name));
}

static void clear_group(gpointer data)
{
    iso_timing_clear(&((Group *)data)->timing);
}

static GArray *find_groups(const IsoTable *table, const IsoAxis *axes)
{
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(Group));
    Group group = {.time = -1};

    g_array_set_clear_func(groups, clear_group);
    for (guint i = 0; i < table->columns->len; i++) {
        if (axes[i] > ISO_AXIS_COUNTER && group.has_signal && group.time >= 0 &&
            axes[group.time] > ISO_AXIS_COUNTER) {
            g_array_append_val(groups, group);
            group = (Group){.time = -1};
        }
        if (axes[i] != ISO_AXIS_NONE && (group.time < 0 || axes[i] >= axes[group.time]))
            group.time = (int)i;
        group.has_signal |= is_signal(iso_table_column(table, i), axes[i]);
        group.end = i + 1;
    }
    if (group.has_signal)
        g_array_append_val(groups, group);
    return groups;
}

static const char *choose_unit(const IsoTable *table, const IsoColumn *column,
                               const IsoChannel *channel, const IsoReadOptions *options)
{
    const char *common =
        iso_common_unit_for(channel->kind, table->unit ? table->unit : options->unit);

    if (column->unit && *column->unit)
        return column->unit;
    return common ? common : "";
}

/* Whether most values changed by more than a hundredth in becoming integers. */
static gboolean lost_precision(const double *values, const gint32 *samples, guint count,
                               double step, double zero)
{
    guint changed = 0;

    for (guint i = 0; i < count; i++)
        changed += values[i] != 0 && fabs((samples[i] - zero) * step / values[i] - 1) > 0.01;
    return changed > count / 2;
}

static gboolean add_channel(IsoTable *table, guint index, const IsoTiming *timing, double origin_s,
                            const IsoReadOptions *options, IsoRecord *record, GError **error)
{
    IsoColumn *column = iso_table_column(table, index);
    g_autofree char *numbered = g_strdup_printf("Channel %u", record->channels->len + 1);
    IsoChannel *channel = iso_channel_new(column->name ? column->name : numbered, timing->rate_hz);
    const IsoRowSpan *last =
        &g_array_index(timing->stretches, IsoRowSpan, timing->stretches->len - 1);
    double step;
    double zero;
    g_autofree gint32 *samples =
        iso_quantise(iso_column_values(column), table->rows, column->decimals, &step, &zero);

    if (lost_precision(iso_column_values(column), samples, table->rows, step, zero))
        iso_record_warn(record,
                        _("Column %u has a value so large that the others are not read correctly."),
                        index + 1);
    g_clear_pointer(&column->values, g_array_unref);
    iso_record_add_channel(record, channel);
    iso_channel_set_scale(channel, step, zero, choose_unit(table, column, channel, options));
    if (!channel->calibrated)
        iso_record_warn(record,
                        _("The file gives no unit for some channels. They are uncalibrated."));
    for (guint row = last->first_row + last->rows; row < table->rows; row++) {
        if (samples[row] != ISO_SAMPLE_INVALID)
            iso_record_warn(record, _("Values in the last rows have no time and are left out."));
    }
    if (!(last->start_s - origin_s < iso_time_to_s(ISO_MAX_DURATION_US)) ||
        !(timing->rate_hz <= ISO_MAX_RATE_HZ))
        return iso_fail(error, ISO_ERROR_LIMIT,
                        _("The times or the sampling rate are out of range."));

    for (guint i = 0; i < timing->stretches->len; i++) {
        const IsoRowSpan *stretch = &g_array_index(timing->stretches, IsoRowSpan, i);
        iso_channel_append_piece(
            channel, iso_time_from_s(stretch->start_s - origin_s),
            g_memdup2(samples + stretch->first_row, stretch->rows * sizeof *samples),
            stretch->rows);
    }
    return TRUE;
}

/* From the end of a clock such as "2024-03-01T10:00:00Z" or "2024-03-01 10:00:00 +0100". */
static void store_zone(const char *clock, IsoRecord *record)
{
    g_autoptr(GRegex) regex = g_regex_new(":[0-9.,]+? ?(Z|[+-][0-9]{2}(:?[0-9]{2})?)$", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *name =
        g_regex_match(regex, clock, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
    g_autoptr(GTimeZone) zone = name ? g_time_zone_new_identifier(name) : NULL;
    g_autofree char *minutes =
        zone ? g_strdup_printf("%d", g_time_zone_get_offset(zone, 0) / 60) : NULL;

    if (minutes)
        iso_record_store_field(record, ISO_FIELD_UTC_OFFSET_MIN, minutes);
}

void iso_signals_store_start(const IsoColumn *column, IsoRecord *record)
{
    double clock_s = column->values->len > 0 ? iso_column_values(column)[0] : NAN;

    if (!column->first_clock || isnan(clock_s))
        return;
    if (iso_patient_get(record->stored_patient, ISO_FIELD_RECORDING_TIME) ||
        (!column->first_day &&
         (clock_s < EARLIEST_CLOCK_S || iso_name_has_word(column->name, "elapsed"))))
        return;

    g_autofree char *time = iso_calendar_format_clock(iso_time_from_s(clock_s));
    iso_record_store_field(record, ISO_FIELD_RECORDING_TIME, time);
    if (column->first_day) {
        g_autoptr(GDate) day = g_date_new_julian(column->first_day);
        g_autofree char *date = iso_calendar_format_date(
            g_date_get_year(day), g_date_get_month(day), g_date_get_day(day));
        iso_record_store_field(record, ISO_FIELD_RECORDING_DATE, date);
        store_zone(column->first_clock, record);
    }
}

gboolean iso_signals_read(IsoTable *table, const IsoReadOptions *options, IsoRecord *record,
                          GError **error)
{
    g_autofree IsoAxis *axes = g_new0(IsoAxis, table->columns->len);
    double origin_s = INFINITY;

    for (guint i = 0; i < table->columns->len; i++) {
        const IsoColumn *column = iso_table_column(table, i);
        axes[i] = iso_column_axis(table, i);
        iso_signals_store_start(column, record);
        if (column->kind == ISO_CELL_TEXT)
            iso_record_warn(record, _("Column %u holds text and is not read."), i + 1);
    }

    g_autoptr(GArray) groups = find_groups(table, axes);
    if (groups->len == 0 || table->rows == 0)
        return iso_fail(error, ISO_ERROR_DAMAGED, _("The table has no column of samples."));
    for (guint i = 0; i < groups->len; i++) {
        Group *group = &g_array_index(groups, Group, i);
        if (!iso_timing_find(&group->timing, table, group->time, options, record, error))
            return FALSE;
        origin_s = fmin(origin_s, g_array_index(group->timing.stretches, IsoRowSpan, 0).start_s);
    }

    guint column = 0;
    for (guint i = 0; i < groups->len; i++) {
        const Group *group = &g_array_index(groups, Group, i);
        for (; column < group->end; column++) {
            if (is_signal(iso_table_column(table, column), axes[column]) &&
                !add_channel(table, column, &group->timing, origin_s, options, record, error))
                return FALSE;
        }
    }
    return TRUE;
}
