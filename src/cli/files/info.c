/* `info`: what a recording holds. */
#include <glib/gi18n.h>

#include "base/text.h"
#include "cli/command.h"
#include "cli/files/info-json.h"

enum {
    NAME_COLUMNS = 26,
    NUMBER_DIGITS = 9,
    GAPS_LISTED = 20, /* the JSON form lists all */
};

/* A file's text must not steer the terminal: line breaks indent, other controls become blanks. */
static void append_plain(GString *out, const char *text)
{
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (character == '\n')
            g_string_append_printf(out, "\n  %*s ", NAME_COLUMNS, "");
        else
            g_string_append_unichar(out, g_unichar_iscntrl(character) ? ' ' : character);
    }
}

static void add_heading(GString *out, const char *heading)
{
    if (out->len > 0)
        g_string_append_c(out, '\n');
    append_plain(out, heading);
    g_string_append_c(out, '\n');
}

/* Leaves out a row whose value is unknown. */
static void add_row(GString *out, const char *name, const char *value)
{
    if (!value)
        return;
    g_string_append(out, "  ");
    append_plain(out, name);
    g_string_append_printf(out, "%*s ", MAX(0, NAME_COLUMNS - (int)g_utf8_strlen(name, -1)), "");
    append_plain(out, value);
    g_string_append_c(out, '\n');
}

static char *format_quantity(double value, const char *unit)
{
    GString *text = g_string_new(NULL);
    iso_append_number(text, value, NUMBER_DIGITS);
    g_string_append_printf(text, " %s", unit);
    return g_string_free(text, FALSE);
}

static void add_summary(GString *out, const IsoRecord *record)
{
    g_autofree char *start = iso_patient_format_start(iso_record_get_patient(record));
    g_autofree char *duration = format_quantity(iso_time_to_s(record->duration_us), "s");

    add_heading(out, _("Recording"));
    add_row(out, _("Format"), record->format);
    add_row(out, _("Start"), start);
    add_row(out, _("Duration"), duration);
    add_row(out, _("Compression"), record->lossy ? _("Lossy") : NULL);
}

static void add_patient(GString *out, const IsoPatient *patient)
{
    gboolean any = FALSE;

    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++) {
        const char *value = iso_patient_get(patient, field);
        if (!value)
            continue;
        if (!any)
            add_heading(out, _("Patient"));
        any = TRUE;
        /* The key rather than the label, because `edit` takes it. */
        add_row(out, iso_field_info(field)->key, value);
    }
}

static void add_channels(GString *out, const IsoRecord *record)
{
    if (record->channels->len > 0)
        add_heading(out, _("Channels"));
    for (guint i = 0; i < record->channels->len; i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        long long samples = iso_channel_count_recorded(channel);
        g_autofree char *name = g_strdup_printf("%u  %s", i, channel->name);
        g_autofree char *rate = format_quantity(channel->rate_hz, "Hz");
        g_autoptr(GString) value = g_string_new(NULL);

        g_string_append_printf(value, ngettext("%lld sample", "%lld samples", samples), samples);
        g_string_append_printf(value, ", %s, %s", rate,
                               channel->calibrated ? channel->unit : _("uncalibrated"));
        if (channel->derived)
            g_string_append_printf(value, ", %s", _("derived"));
        add_row(out, name, value->str);
    }
}

static void add_gaps(GString *out, const GArray *gaps)
{
    if (gaps->len == 0)
        return;
    add_heading(out, _("Gaps (start and length)"));
    for (guint i = 0; i < MIN(gaps->len, GAPS_LISTED); i++) {
        IsoSpan gap = g_array_index(gaps, IsoSpan, i);
        g_autofree char *start = format_quantity(iso_time_to_s(gap.start_us), "s");
        g_autofree char *length = format_quantity(iso_time_to_s(gap.end_us - gap.start_us), "s");
        add_row(out, start, length);
    }
    if (gaps->len > GAPS_LISTED) {
        g_autofree char *count = g_strdup_printf("%u", gaps->len - GAPS_LISTED);
        add_row(out, _("Further gaps"), count);
    }
}

static void add_annotation_sets(GString *out, const GPtrArray *sets)
{
    if (sets->len > 0)
        add_heading(out, _("Annotation sets"));
    for (guint i = 0; i < sets->len; i++) {
        const IsoAnnotationSet *set = g_ptr_array_index(sets, i);
        g_autoptr(GArray) beats = iso_annotation_set_to_beats(set);
        g_autofree char *counts =
            g_strdup_printf(_("annotations: %u, beats: %u"), set->items->len, beats->len);
        add_row(out, set->name, counts);
    }
}

static void add_report(GString *out, const IsoReport *report)
{
    static const char *const statuses[] = {
        [ISO_REPORT_UNCONFIRMED] = N_("Unconfirmed"),
        [ISO_REPORT_OVERREAD] = N_("Changed by a reader, unconfirmed"),
        [ISO_REPORT_CONFIRMED] = N_("Confirmed"),
    };

    if (!report)
        return;
    add_heading(out, _("Report"));
    add_row(out, _("Status"), _(statuses[report->status]));
    add_row(out, _("Confirmed by"), report->confirmed_by);
    add_row(out, _("Time"), report->time);
    for (guint i = 0; i < report->statements->len; i++)
        add_row(out, i == 0 ? _("Statements") : "",
                g_array_index(report->statements, IsoStatement, i).text);
    add_row(out, _("Comment"), report->comment);
}

static void add_details(GString *out, const GArray *details)
{
    const char *group = NULL;

    for (guint i = 0; i < details->len; i++) {
        const IsoDetail *detail = &g_array_index(details, IsoDetail, i);
        if (g_strcmp0(group, detail->group) != 0)
            add_heading(out, detail->group);
        group = detail->group;
        add_row(out, detail->name, detail->value);
    }
}

static char *describe(const IsoRecord *record)
{
    GString *out = g_string_new(NULL);

    add_summary(out, record);
    add_patient(out, iso_record_get_patient(record));
    add_channels(out, record);
    add_gaps(out, record->gaps);
    add_annotation_sets(out, record->annotation_sets);
    add_report(out, iso_record_get_report(record));
    add_details(out, record->details);
    return g_string_free(out, FALSE);
}

static gboolean run_info(const IsoCall *call, GError **error)
{
    g_autoptr(IsoRecord) record = iso_call_open(call, call->operands[0], error);
    if (!record)
        return FALSE;

    g_autofree char *text = call->json ? iso_info_to_json(record) : describe(record);
    iso_cli_print(text);
    return TRUE;
}

const IsoCliCommand iso_command_info = {
    .name = "info",
    .operands = "FILE",
    .summary = N_("Show the format, patient, channels and report of a recording"),
    .min_operands = 1,
    .max_operands = 1,
    .shared = ISO_TAKES_INPUT | ISO_TAKES_JSON,
    .run = run_info,
};
