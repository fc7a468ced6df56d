/* Whether two recordings are of one patient, and which others in a folder are. */
#pragma once

#include "study/catalogue.h"

/* Whether there is an ID, or a last name and a birth date, to know the patient by. */
gboolean iso_same_patient_can_search(const IsoPatient *patient);
/* IsoCatalogueEntry of the patient's other recordings beside this one, the newest first. */
GPtrArray *iso_same_patient_find(const IsoRecord *record, const IsoJob *job, GError **error);

/* The index of the latest earlier one that is not in doubt, or of the next best. */
guint iso_same_patient_choose(const GPtrArray *found, const IsoPatient *patient);

/* Why these may be two patients, translated; NULL if nothing speaks for that. */
char *iso_same_patient_doubt(const IsoPatient *patient, const IsoPatient *other);
/* FALSE unless both dates are known and, on one day, both times. UTC offsets count where both
 * state one. */
gboolean iso_recorded_later(const IsoPatient *patient, const IsoPatient *than);
/* In the same second, as a recording and its exported copy are. */
gboolean iso_recorded_together(const IsoPatient *patient, const IsoPatient *other);
