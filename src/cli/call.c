#include "cli/command.h"

#include <stdio.h>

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

IsoRecord *iso_call_open_quietly(const IsoCall *call, const char *path, const IsoJob *job,
                                 GError **error)
{
    return call->no_review ? iso_formats_open(path, &call->read, job, error)
                           : iso_study_open(path, &call->read, job, error);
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
