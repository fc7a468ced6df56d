#include "cli/command.h"

#include <glib/gi18n.h>
#include <stdio.h>

#include "formats/text/table.h"
#include "formats/text/units.h"
#include "study/review-file.h"

void iso_cli_print(const char *text)
{
    fputs(text, stdout);
}

void iso_cli_warn(const char *path, const char *text)
{
    g_autofree char *line = path ? g_strconcat(path, ": ", text, NULL) : g_strdup(text);
    /* Messages quote files, whose bytes must not steer the terminal. */
    for (guint8 *at = (guint8 *)line; *at; at++) {
        gboolean is_c1_control = at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0;
        if (is_c1_control)
            memset(at, ' ', 2);
        else if (g_ascii_iscntrl(*at) && *at != '\n')
            *at = ' ';
    }
    fprintf(stderr, "isoline-cli: %s\n", line);
}

gboolean iso_cli_wrong_call(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(
        error, g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments));
    va_end(arguments);
    return FALSE;
}

static gboolean is_same_unit(const char *one, const char *other)
{
    return g_strcmp0(one, other) == 0 ||
           (iso_unit_to_mv(one) > 0 && iso_unit_to_mv(one) == iso_unit_to_mv(other));
}

static gboolean has_unit(const IsoRecord *record, const char *unit)
{
    for (guint i = 0; i < iso_record_count_stored_channels(record); i++) {
        const IsoChannel *channel = iso_record_get_channel(record, i);
        if (channel->calibrated && is_same_unit(channel->file_unit, unit))
            return TRUE;
    }
    /* The reader of intervals tells of a unit of time that it does not take. */
    return record->channels->len == 0 && iso_unit_to_seconds(unit) > 0;
}

static void warn_of_unused_options(IsoRecord *record, const IsoReadOptions *given)
{
    /* The reader of a table tells of a rate that it overrules. */
    gboolean is_table =
        record->channels->len > 0 && g_strcmp0(record->native_format, ISO_TEXT_FORMAT_ID) == 0;
    if (given->rate_hz > 0 && !is_table && !iso_record_has_rate(record, given->rate_hz))
        iso_record_warn(record, _("--rate is not used: the file has its own timing."));
    if (given->unit && !has_unit(record, given->unit))
        iso_record_warn(record, _("--unit is not used: the values are as the file gives them."));
}

IsoRecord *iso_call_open_quietly(const IsoCall *call, const char *path, const IsoJob *job,
                                 GError **error)
{
    IsoRecord *record = call->no_review ? iso_formats_open(path, &call->read, job, error)
                                        : iso_study_open(path, &call->read, job, error);
    if (record)
        warn_of_unused_options(record, &call->read);
    return record;
}

IsoRecord *iso_call_open(const IsoCall *call, const char *path, GError **error)
{
    IsoRecord *record = iso_call_open_quietly(call, path, call->job, error);
    for (guint i = 0; record && i < record->warnings->len; i++)
        iso_cli_warn(path, record->warnings->pdata[i]);
    return record;
}

gboolean iso_call_export(const IsoCall *call, const IsoRecord *record, const char *path,
                         const IsoExportOptions *options, GError **error)
{
    g_auto(IsoWriteOutcome) outcome = {0};
    iso_write_outcome_init(&outcome);
    if (!iso_study_export(record, path, options, &outcome, call->job, error))
        return FALSE;
    for (guint i = 0; i < outcome.notes->len; i++)
        iso_cli_warn(path, outcome.notes->pdata[i]);
    return TRUE;
}
