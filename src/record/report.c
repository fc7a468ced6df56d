#include "record/report.h"

static void clear_statement(gpointer data)
{
    IsoStatement *statement = data;
    g_free(statement->text);
    g_free(statement->code);
    g_free(statement->evidence);
}

IsoReport *iso_report_new(void)
{
    IsoReport *report = g_atomic_rc_box_new0(IsoReport);
    report->statements = g_array_new(FALSE, FALSE, sizeof(IsoStatement));
    g_array_set_clear_func(report->statements, clear_statement);
    return report;
}

IsoReport *iso_report_copy(const IsoReport *report)
{
    IsoReport *copy = iso_report_new();
    for (guint i = 0; i < report->statements->len; i++) {
        const IsoStatement *each = &g_array_index(report->statements, IsoStatement, i);
        iso_report_add(copy, each->text, each->code, each->evidence, each->origin);
    }
    copy->comment = g_strdup(report->comment);
    copy->status = report->status;
    copy->confirmed_by = g_strdup(report->confirmed_by);
    copy->time = g_strdup(report->time);
    return copy;
}

IsoReport *iso_report_ref(IsoReport *report)
{
    return g_atomic_rc_box_acquire(report);
}

static void clear_report(gpointer data)
{
    IsoReport *report = data;
    g_array_unref(report->statements);
    g_free(report->comment);
    g_free(report->confirmed_by);
    g_free(report->time);
}

void iso_report_unref(IsoReport *report)
{
    g_atomic_rc_box_release_full(report, clear_report);
}

void iso_report_add(IsoReport *report, const char *text, const char *code, const char *evidence,
                    IsoOrigin origin)
{
    IsoStatement statement = {g_utf8_make_valid(text, -1),
                              code ? g_utf8_make_valid(code, -1) : NULL, g_strdup(evidence),
                              origin};
    g_array_append_val(report->statements, statement);
}

void iso_report_set_status(IsoReport *report, IsoReportStatus status, const char *name)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_free(report->confirmed_by);
    g_free(report->time);
    report->status = status;
    report->confirmed_by = g_strdup(name);
    report->time = g_date_time_format(now, "%Y-%m-%dT%H:%M:%S");
}
