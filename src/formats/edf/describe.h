/* Fills the fields of a header that is written. */
#pragma once

#include "formats/common/fit.h"
#include "formats/edf/header.h"

/* The text of at most eight characters that is nearest to the value. */
char *iso_edf_format_number(double value);
/* The value of that text; NaN if there is none. */
double iso_edf_round_number(double value);

/* The channel's label as it is read back from the header. */
char *iso_edf_format_label(const IsoExcerptChannel *source);

/* Adds the signal for a fitted channel. `own` is the source's signal, or NULL. */
gboolean iso_edf_describe_signal(IsoEdfHeader *header, const IsoExcerpt *excerpt, const IsoFit *fit,
                                 gint64 samples, const IsoEdfSignal *own, IsoWriteOutcome *outcome,
                                 GError **error);
void iso_edf_describe_annotations(IsoEdfHeader *header, gint64 samples);

/* Sets the patient, recording and start fields. `own` is the source's header, or NULL. Returns the
 * texts of annotations for all that those fields do not say exactly. */
GPtrArray *iso_edf_describe_patient(IsoEdfHeader *header, const IsoPatient *patient,
                                    const IsoEdfHeader *own, IsoWriteOutcome *outcome);
