/* Whether two recordings are of one patient, and which others in a folder are. */
#pragma once

#include "study/catalogue.h"

/* IsoCatalogueEntry of the patient's other recordings beside this one, the newest first. */
GPtrArray *iso_same_patient_find(const IsoRecord *record, const IsoJob *job, GError **error);

/* Why these may be two patients, translated; NULL if nothing speaks for that. */
char *iso_same_patient_doubt(const IsoPatient *patient, const IsoPatient *other);
/* FALSE unless both dates are known. */
gboolean iso_recorded_later(const IsoPatient *patient, const IsoPatient *than);
