/* The words at the top of a report's pages; all translated. */
#pragma once

#include "record/record.h"

/* ID, birth date, age and sex, as far as they are known. */
char *iso_heading_describe_patient(const IsoPatient *patient);
/* NULL unless male or female. */
const char *iso_heading_name_sex(const IsoPatient *patient);
/* Date and time to the second, as far as they are known; NULL if neither is. */
char *iso_heading_format_start(const IsoPatient *patient);
/* When it was recorded. */
char *iso_heading_describe_start(const IsoPatient *patient);
/* When and where it was recorded. */
char *iso_heading_describe_recording(const IsoRecord *record);
/* `report` may be NULL. */
char *iso_heading_describe_status(const IsoReport *report);
/* Whether the confirmation came with the file. Whoever gave it never saw our measurements. */
gboolean iso_heading_is_confirmed_in_file(const IsoRecord *record, const IsoReport *report);
char *iso_heading_describe_status_in_file(const IsoReport *report);

typedef struct {
    const char *name;
    char value[64]; /* with its unit; a dash where unknown */
} IsoHeadingValue;

#define ISO_HEADING_VALUES 7

/* Rate, PR, QRS, QT, two QTc and the axes. */
void iso_heading_list_values(const IsoMeasurements *measurements,
                             IsoHeadingValue values[ISO_HEADING_VALUES]);
