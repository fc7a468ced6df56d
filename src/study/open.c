#include "study/study.h"

IsoRecord *iso_study_open(const char *path, const IsoReadOptions *options, const IsoJob *job,
                          GError **error)
{
    return iso_formats_open(path, options, job, error);
}
