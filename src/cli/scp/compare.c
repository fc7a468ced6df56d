#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/scp/difference.h"

/* A rate that went through SCP-ECG's whole microseconds is still the same rate. */
#define RATE_TOLERANCE 1e-3
#define DECIMALS 6

typedef struct {
    const char *name;
    const char *unit;
    IsoDifference difference;
} Row;

static const char *const keys[] = {
    "samples", "unmatched_samples", "largest_error", "rms_error", "sad",
    "mse",     "prd_percent",       "snr_db"};
/* The first two are counts. */
#define COUNT_KEYS 2

static void list_values(const IsoDifference *difference, double values[G_N_ELEMENTS(keys)])
{
    const double listed[G_N_ELEMENTS(keys)] = {
        (double)difference->count,
        (double)difference->unmatched,
        difference->count > 0 ? difference->largest : NAN,
        sqrt(iso_difference_mse(difference)),
        difference->absolute_sum,
        iso_difference_mse(difference),
        iso_difference_prd_percent(difference),
        iso_difference_snr_db(difference),
    };
    memcpy(values, listed, sizeof listed);
}

static gboolean has_label(const IsoRecord *record, const char *label)
{
    for (guint i = 0; i < record->channels->len; i++) {
        if (g_str_equal(iso_channel_label(iso_record_get_channel(record, i)), label))
            return TRUE;
    }
    return FALSE;
}

/* The channel of the same name; else the one in the same place, unless the names contradict that.
 */
static int find_partner(const IsoRecord *original, guint index, const IsoRecord *other,
                        const gboolean *taken)
{
    const IsoChannel *channel = iso_record_get_channel(original, index);
    for (guint i = 0; i < other->channels->len; i++) {
        if (!taken[i] && g_str_equal(iso_channel_label(iso_record_get_channel(other, i)),
                                     iso_channel_label(channel)))
            return (int)i;
    }
    if (index >= iso_record_count_stored_channels(other) || taken[index])
        return -1;
    const IsoChannel *in_place = iso_record_get_channel(other, index);
    gboolean both_named = channel->lead != ISO_LEAD_NONE && in_place->lead != ISO_LEAD_NONE;
    return both_named || has_label(original, iso_channel_label(in_place)) ? -1 : (int)index;
}

static void warn(const char *path, const char *format, const IsoChannel *channel)
{
    g_autofree char *text = g_strdup_printf(format, iso_channel_label(channel));
    iso_cli_warn(path, text);
}

static gboolean list_rows(GArray *rows, const IsoRecord *original, const IsoRecord *other,
                          const IsoJob *job, GError **error)
{
    g_autofree gboolean *taken = g_new0(gboolean, other->channels->len + 1);
    guint count = iso_record_count_stored_channels(original);
    for (guint i = 0; i < count; i++) {
        const IsoChannel *channel = iso_record_get_channel(original, i);
        int found = find_partner(original, i, other, taken);
        if (found < 0) {
            warn(original->path, _("Channel “%s” is in this file only."), channel);
            continue;
        }
        taken[found] = TRUE;
        const IsoChannel *partner = iso_record_get_channel(other, found);
        if (fabs(partner->rate_hz / channel->rate_hz - 1) > RATE_TOLERANCE ||
            !g_str_equal(partner->unit, channel->unit)) {
            warn(other->path, _("Channel “%s” has another rate or unit and is not compared."),
                 partner);
            continue;
        }
        Row row = {iso_channel_label(channel),
                   iso_channel_is_voltage(channel) ? "uV" : channel->unit};
        if (!iso_job_step(job, (double)i / count, error) ||
            !iso_difference_measure(&row.difference, channel, partner, error))
            return FALSE;
        if (row.difference.unmatched > 0)
            warn(other->path, _("Channel “%s” has samples in one file that the other lacks."),
                 partner);
        g_array_append_val(rows, row);
    }
    for (guint i = 0; i < iso_record_count_stored_channels(other); i++) {
        const IsoChannel *channel = iso_record_get_channel(other, i);
        if (!taken[i] && !has_label(original, iso_channel_label(channel)))
            warn(other->path, _("Channel “%s” is in this file only."), channel);
    }
    return rows->len > 0 ||
           iso_fail(error, ISO_ERROR_UNAVAILABLE, _("The two files have no channel in common."));
}

static void add_row(JsonBuilder *builder, const Row *row)
{
    double values[G_N_ELEMENTS(keys)];
    list_values(&row->difference, values);
    json_builder_begin_object(builder);
    iso_json_add_text(builder, "lead", row->name);
    iso_json_add_text(builder, "unit", row->unit);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (i < COUNT_KEYS)
            iso_json_add_int(builder, keys[i], (gint64)values[i]);
        else
            iso_json_add_number(builder, keys[i], values[i], DECIMALS);
    }
    json_builder_end_object(builder);
}

static char *format_json(const GArray *rows, const Row *total)
{
    g_autoptr(JsonBuilder) builder = json_builder_new();
    json_builder_begin_object(builder);
    json_builder_set_member_name(builder, "leads");
    json_builder_begin_array(builder);
    for (guint i = 0; i < rows->len; i++)
        add_row(builder, &g_array_index(rows, Row, i));
    json_builder_end_array(builder);
    json_builder_set_member_name(builder, "all");
    add_row(builder, total);
    json_builder_end_object(builder);
    return iso_json_to_text(builder);
}

static char *format_csv(const GArray *rows, const Row *total)
{
    GString *text = g_string_new("lead,unit");
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        g_string_append_printf(text, ",%s", keys[i]);
    for (guint k = 0; k <= rows->len; k++) {
        const Row *row = k < rows->len ? &g_array_index(rows, Row, k) : total;
        double values[G_N_ELEMENTS(keys)];
        list_values(&row->difference, values);
        iso_append_csv_text(g_string_append_c(text, '\n'), row->name);
        iso_append_csv_text(g_string_append_c(text, ','), row->unit);
        for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
            g_string_append_c(text, ',');
            if (!isnan(values[i]))
                iso_append_fixed(text, values[i], i < COUNT_KEYS ? 0 : DECIMALS);
        }
    }
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}

static gboolean run(const IsoCall *call, GError **error)
{
    g_autoptr(IsoRecord) original = iso_call_open(call, call->operands[0], error);
    g_autoptr(IsoRecord) other = original ? iso_call_open(call, call->operands[1], error) : NULL;
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    if (!other || !list_rows(rows, original, other, call->job, error))
        return FALSE;

    Row total = {"all", "uV"};
    for (guint i = 0; i < rows->len; i++) {
        if (g_str_equal(g_array_index(rows, Row, i).unit, total.unit))
            iso_difference_add(&total.difference, &g_array_index(rows, Row, i).difference);
    }
    g_autofree char *text = call->json ? format_json(rows, &total) : format_csv(rows, &total);
    iso_cli_print(text);
    return TRUE;
}

const IsoCliCommand iso_command_compare = {
    .name = "compare",
    .operands = "A B",
    .summary = N_("Measure, lead by lead, how far the samples of B lie from those of A"),
    .min_operands = 2,
    .max_operands = 2,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_JSON,
    .run = run,
};
