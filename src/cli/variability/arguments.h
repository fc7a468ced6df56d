/* Option values that `synth`, `hrv` and `pressure` read alike. They come as text, so that every
 * locale reads them the same. NULL text leaves the result as it is; bad text is a wrong call. */
#pragma once

#include "record/time.h"

gboolean iso_argument_number(const char *flag, const char *text, double *value, GError **error);
gboolean iso_argument_count(const char *flag, const char *text, guint32 lowest, guint32 highest,
                            guint32 *value, GError **error);
/* Numbers with exactly these separators between them: "/@" reads "120/80@5". `form` is for the
 * message. */
gboolean iso_argument_numbers(const char *flag, const char *text, const char *form,
                              const char *separators, double *const *values, GError **error);
/* --from and --until; without either, all of any record. */
gboolean iso_argument_span(const char *from, const char *until, IsoSpan *span, GError **error);
