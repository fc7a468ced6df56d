/* isoline-cli measure: intervals, axes, amplitudes and findings of 10 s. */
#include "analysis/waves/names.h"
#include "base/error.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/waves/measure-json.h"

#include <glib/gi18n.h>

#define NAME_WIDTH 22
#define VALUE_WIDTH 10
#define LEAD_VALUE_WIDTH 7

static double start_s;

static gboolean parse_start(const char *name, const char *text, gpointer data, GError **error)
{
    if (!iso_parse_number(text, &start_s) || start_s < 0)
        return iso_cli_wrong_call(error, _("%s takes a time in seconds, not “%s”."), name, text);
    return TRUE;
}

/* A negative width aligns to the left. */
static void append_cell(GString *out, const char *text, int width)
{
    int blanks = MAX(ABS(width) - (int)g_utf8_strlen(text, -1), 1);
    g_string_append_printf(out, "%*s%s%*s", width > 0 ? blanks : 0, "", text,
                           width < 0 ? blanks : 0, "");
}

static void append_value(GString *out, double value, int width)
{
    g_autofree char *text = iso_measure_format(value);
    append_cell(out, text, width);
}

static void append_global_values(GString *out, const IsoRecord *record, const IsoStrip *strip)
{
    const char *const titles[] = {_("File"), "Isoline", _("Reader")};
    const IsoMeasurements *const columns[] = {record->stored_measurements, strip->machine,
                                              iso_strip_is_edited(strip) ? strip->reviewed : NULL};
    append_cell(out, "", -NAME_WIDTH);
    for (gsize i = 0; i < G_N_ELEMENTS(columns); i++) {
        if (columns[i])
            append_cell(out, titles[i], VALUE_WIDTH);
    }
    g_string_append_c(out, '\n');

    for (int measure = 0; measure < ISO_MEASURE_COUNT; measure++) {
        if (measure == ISO_MEASURE_QTC_UNSTATED_MS &&
            (!columns[0] || isnan(columns[0]->values[measure])))
            continue;
        g_autofree char *title = iso_measure_format_title(iso_measure_name(measure));
        append_cell(out, title, -NAME_WIDTH);
        for (gsize i = 0; i < G_N_ELEMENTS(columns); i++) {
            if (columns[i])
                append_value(out, columns[i]->values[measure], VALUE_WIDTH);
        }
        if (strip->reviewed->reasons[measure])
            g_string_append_printf(out, "  %s", _(strip->reviewed->reasons[measure]));
        g_string_append_c(out, '\n');
    }
}

static void append_lead_values(GString *out, const GArray *leads)
{
    const int name_width = 12;
    if (leads->len == 0)
        return;
    g_string_append_c(out, '\n');
    append_cell(out, "", -name_width);
    for (guint i = 0; i < leads->len; i++)
        append_cell(out, g_array_index(leads, IsoLeadMeasurements, i).name, LEAD_VALUE_WIDTH);
    g_string_append_c(out, '\n');
    for (int measure = 0; measure < ISO_LEAD_MEASURE_COUNT; measure++) {
        g_autofree char *title = iso_measure_format_title(iso_lead_measure_name(measure));
        append_cell(out, title, -name_width);
        for (guint i = 0; i < leads->len; i++) {
            const IsoLeadMeasurements *lead = &g_array_index(leads, IsoLeadMeasurements, i);
            append_value(out, lead->values[measure],
                         MAX(LEAD_VALUE_WIDTH, (int)g_utf8_strlen(lead->name, -1) + 1));
        }
        g_string_append_c(out, '\n');
    }
}

static char *describe(const IsoRecord *record, const IsoStrip *strip)
{
    GString *out = g_string_new(NULL);
    g_autofree char *source = iso_strip_describe_source(record, strip);
    g_string_append_printf(out, "%s\n\n", source);
    append_global_values(out, record, strip);
    append_lead_values(out, strip->reviewed->leads);
    g_string_append_printf(out, "\n%s\n", _("Proposed findings, unconfirmed"));
    for (guint i = 0; i < strip->findings->statements->len; i++) {
        const IsoStatement *finding = &g_array_index(strip->findings->statements, IsoStatement, i);
        g_string_append_printf(out, "  %s (%s)\n", finding->text, finding->evidence);
    }
    return g_string_free(out, FALSE);
}

static gboolean run(const IsoCall *call, GError **error)
{
    g_autoptr(IsoRecord) record = iso_call_open(call, call->operands[0], error);
    if (!record)
        return FALSE;
    IsoTime start_us = iso_time_from_s(start_s);
    if (start_us > 0 && start_us >= record->duration_us)
        return iso_fail(error, ISO_ERROR_INVALID, _("%s: The record ends before the start time."),
                        call->operands[0]);

    g_auto(IsoRhythm) rhythm = {0};
    if (!iso_study_get_rhythm(record, &call->beats, &rhythm, call->job, error))
        return FALSE;
    g_autoptr(IsoStrip) strip =
        iso_strip_measure(record, &rhythm, iso_strip_span_at(record, start_us), NULL, error);
    if (!strip)
        return FALSE;
    g_autofree char *text = call->json ? iso_strip_to_json(record, strip) : describe(record, strip);
    iso_cli_print(text);
    return TRUE;
}

static const GOptionEntry options[] = {
    {"start", 0, 0, G_OPTION_ARG_CALLBACK, parse_start,
     N_("In a long record, measure the 10 s from this time"), N_("SECONDS")},
    {0},
};

const IsoCliCommand iso_command_measure = {
    .name = "measure",
    .operands = "FILE",
    .summary = N_("Measure intervals, axes and amplitudes, and propose findings"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_BEATS | ISO_TAKES_JSON,
    .options = options,
    .run = run,
};
