#include "study/statements.h"

#define LONGEST_RESTING_US (120 * ISO_SECOND)

gboolean iso_study_is_resting(const IsoRecord *record)
{
    return record->duration_us <= LONGEST_RESTING_US;
}

IsoReport *iso_study_get_report(const IsoRecord *record, const IsoStrip *strip)
{
    if (record->review->report)
        return iso_report_ref(record->review->report);
    /* Proposals must never appear under somebody's confirmation. */
    if (record->stored_report && record->stored_report->status == ISO_REPORT_CONFIRMED)
        return iso_report_ref(record->stored_report);
    IsoReport *report =
        record->stored_report ? iso_report_copy(record->stored_report) : iso_report_new();
    for (guint i = 0; strip && iso_study_is_resting(record) && i < strip->findings->statements->len;
         i++) {
        const IsoStatement *finding = &g_array_index(strip->findings->statements, IsoStatement, i);
        iso_report_add(report, finding->text, finding->code, finding->evidence, finding->origin);
    }
    return report;
}

/* Findings go by their key, so that a change of language or numbers does not make another. */
static const IsoStatement *find_same(const IsoReport *report, const IsoStatement *statement)
{
    for (guint i = 0; i < report->statements->len; i++) {
        const IsoStatement *each = &g_array_index(report->statements, IsoStatement, i);
        gboolean same_finding = each->origin == ISO_ORIGIN_ANALYSIS &&
                                statement->origin == ISO_ORIGIN_ANALYSIS && each->code &&
                                g_strcmp0(each->code, statement->code) == 0;
        if (same_finding || g_str_equal(each->text, statement->text))
            return each;
    }
    return NULL;
}

IsoReport *iso_study_draft_report(const IsoRecord *record, const IsoStrip *strip)
{
    g_autoptr(IsoReport) shown = iso_study_get_report(record, strip);
    IsoReport *draft = iso_report_copy(shown);
    iso_report_set_status(draft, ISO_REPORT_OVERREAD, NULL);
    for (guint i = 0; strip && iso_study_is_resting(record) && i < draft->statements->len; i++) {
        IsoStatement *each = &g_array_index(draft->statements, IsoStatement, i);
        const IsoStatement *finding = find_same(strip->findings, each);
        if (finding && each->origin == ISO_ORIGIN_ANALYSIS) {
            g_free(each->evidence);
            each->evidence = g_strdup(finding->evidence);
        }
    }
    return draft;
}

static void add_missing(IsoReport *left_out, const IsoReport *offered, const IsoReport *report)
{
    for (guint i = 0; offered && i < offered->statements->len; i++) {
        const IsoStatement *each = &g_array_index(offered->statements, IsoStatement, i);
        if (!find_same(report, each))
            iso_report_add(left_out, each->text, each->code, each->evidence, each->origin);
    }
}

IsoReport *iso_study_list_left_out(const IsoRecord *record, const IsoStrip *strip,
                                   const IsoReport *report)
{
    IsoReport *left_out = iso_report_new();
    add_missing(left_out, record->stored_report, report);
    add_missing(left_out, strip ? strip->findings : NULL, report);
    return left_out;
}

gboolean iso_study_is_outdated(const IsoRecord *record, const IsoStrip *strip,
                               const IsoStatement *statement)
{
    return strip && iso_study_is_resting(record) && statement->origin == ISO_ORIGIN_ANALYSIS &&
           !find_same(strip->findings, statement);
}
