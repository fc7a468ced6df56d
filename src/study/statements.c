#include "study/study.h"

IsoReport *iso_study_get_report(const IsoRecord *record, const IsoStrip *strip)
{
    if (record->review->report)
        return iso_report_ref(record->review->report);
    /* Proposals must never appear under somebody's confirmation. */
    if (record->stored_report && record->stored_report->status == ISO_REPORT_CONFIRMED)
        return iso_report_ref(record->stored_report);
    IsoReport *report =
        record->stored_report ? iso_report_copy(record->stored_report) : iso_report_new();
    for (guint i = 0; strip && i < strip->findings->statements->len; i++) {
        const IsoStatement *finding = &g_array_index(strip->findings->statements, IsoStatement, i);
        iso_report_add(report, finding->text, finding->code, finding->evidence, finding->origin);
    }
    return report;
}
