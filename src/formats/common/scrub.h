/* Removing what identifies a patient from text that an anonymised file has to keep. */
#pragma once

#include "record/record.h"

/* All that names somebody in the record, as a patient to give to the functions below: the file's
 * fields, the reader's corrections of them, and who signed a report. */
IsoPatient *iso_scrub_gather_identity(const IsoRecord *record);

/* For names of channels and the like: the text with "X" for each of the patient's identifying
 * values, each word of the name, and anything shaped like a date. */
char *iso_scrub_text(const char *text, const IsoPatient *patient);
/* The same for statements, which name staff too, in any order and by short names. Takes NULL. */
char *iso_scrub_prose(const char *text, const IsoPatient *patient);
/* Scrubs the fields that anonymising keeps, as the device's model. */
void iso_scrub_fields(IsoPatient *patient, const IsoPatient *stored);

/* Whether an annotation's text is a label from a fixed vocabulary, as "(AFIB" or "Sleep stage 2".
 * Any other is free text, which can name anyone, and is left out whole. */
gboolean iso_scrub_is_label(const char *text, const IsoPatient *patient);
