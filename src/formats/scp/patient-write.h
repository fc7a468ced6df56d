/* From the patient's fields to the tags of section 1. */
#pragma once

#include "formats/scp/draft.h"

/* Changes the tags of those fields that they do not yet give, and no others. */
void iso_scp_patient_write(IsoScpDraft *draft, const IsoPatient *patient);
/* Adds those of the four required tags that are missing, with unknown values. */
void iso_scp_patient_add_required(GArray *tags);
