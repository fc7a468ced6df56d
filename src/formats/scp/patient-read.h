/* From the tags of section 1 to the patient's fields. Values are NULL when unknown. */
#pragma once

#include "formats/scp/tags.h"
#include "record/patient.h"

/* What any reader finds in the standard's tags. The text may not be a valid value. */
char *iso_scp_field_read_standard(const GArray *tags, guint8 charset, IsoField field);
/* The same, or the exact value that Isoline stored beside it. */
char *iso_scp_field_read(const GArray *tags, guint8 charset, IsoField field);
