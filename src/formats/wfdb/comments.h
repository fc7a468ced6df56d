/* Patient data in the comments of a WFDB header. */
#pragma once

#include "record/patient.h"

/* Sets the fields that the comments state. Returns the comments without those statements. */
GPtrArray *iso_wfdb_comments_read(const GPtrArray *comments, IsoPatient *patient);

/* Appends comment lines that state the patient, and the `own` comments, which may be NULL. Those
 * stay word for word unless they state something that has been changed. */
void iso_wfdb_comments_append(GString *out, const GPtrArray *own, const IsoPatient *patient);
