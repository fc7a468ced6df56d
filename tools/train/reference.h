/* The annotated PhysioNet records, by the names of their customary sets. */
#pragma once

#include "record/record.h"

typedef struct {
    char *name; /* "mitdb/101" */
    IsoRecord *record;
    GArray *beats;   /* IsoBeat */
    GArray *flutter; /* IsoSpans of ventricular flutter, which is not scored */
} Reference;

/* References from under ISOLINE_CORPUS. `sets` has commas between ds1, ds2, paced, a folder such
 * as svdb, or one record such as mitdb/101. */
GPtrArray *references_load(const char *sets, GError **error);
/* Those of one fold, or all the others. Owns nothing. */
GPtrArray *references_split(const GPtrArray *references, int fold_count, int fold, gboolean inside);
