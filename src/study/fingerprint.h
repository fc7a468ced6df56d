/* Recognises a recording by its content, whatever its name and place. */
#pragma once

#include "record/record.h"

/* Hexadecimal. Saved reviews depend on the method, which docs/review-file.md gives. */
char *iso_fingerprint(const IsoRecord *record, GError **error);
/* That of a recording which consists of this file alone. */
char *iso_fingerprint_file(const char *path, GError **error);
