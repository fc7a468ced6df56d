/* Finding and removing what identifies the patient outside the patient's own fields. */
#pragma once

#include "formats/scp/draft.h"
#include "formats/scp/signal.h"

/* Leaves of the draft's source only what the standard defines for the signal and the measurements.
 * `signal` is the source's, or NULL if the draft's signal is written anew. */
void iso_scp_identity_strip(IsoScpDraft *draft, const IsoScpSignal *signal,
                            const IsoPatient *stored);

/* A copy without free text, dates and the stored patient's identifiers. `report` may be NULL. */
IsoReport *iso_scp_identity_scrub_report(const IsoReport *report, const IsoPatient *stored);

/* Notes each section that still holds a name or ID which the patient no longer has. */
void iso_scp_identity_note_traces(IsoScpDraft *draft, const IsoPatient *stored,
                                  const IsoPatient *patient);
