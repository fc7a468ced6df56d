#include "study/study.h"

static IsoRecord *without_identity(const IsoRecord *record)
{
    g_autoptr(IsoReview) review = iso_review_derive(record->review);
    for (IsoField field = 0; field < ISO_FIELD_COUNT; field++)
        if (iso_field_info(field)->identifying)
            iso_review_set_field(review, field, NULL, NULL);
    return iso_record_with_review(record, review);
}

gboolean iso_study_export(const IsoRecord *record, const char *path,
                          const IsoExportOptions *options, IsoWriteOutcome *outcome,
                          const IsoJob *job, GError **error)
{
    IsoWriteOptions write = {
        .compression = options->compression,
        .range = options->range,
        .anonymise = options->anonymise,
        .dry_run = options->dry_run,
    };
    g_autoptr(IsoRecord) exported =
        options->anonymise ? without_identity(record) : iso_record_ref(record);
    return iso_formats_write(exported, path, &write, outcome, job, error);
}
