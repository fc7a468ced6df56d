/* The patient, recording and start fields of an EDF header. */
#pragma once

#include "formats/edf/header.h"
#include "record/patient.h"

typedef struct {
    IsoPatient *patient;
    char *patient_rest; /* subfields after those of EDF+; may be NULL, as the next */
    char *recording_rest;
    gboolean patient_conforms; /* has the subfields of EDF+, as the next */
    gboolean recording_conforms;
    gboolean start_in_doubt; /* not a date or time, or two dates that differ */
} IsoEdfIdentity;

void iso_edf_identity_read(IsoEdfIdentity *identity, const IsoEdfHeader *header);
void iso_edf_identity_clear(IsoEdfIdentity *identity);

/* The subfields of EDF+ in ASCII, cut to fit. */
char *iso_edf_format_patient(const IsoPatient *patient);
char *iso_edf_format_recording(const IsoPatient *patient);
/* Sets the header's date and time, to the second. */
void iso_edf_set_start(IsoEdfHeader *header, const IsoPatient *patient);

/* The nearest printable ASCII; a character that has none becomes '?'. */
char *iso_edf_to_ascii(const char *text);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IsoEdfIdentity, iso_edf_identity_clear)
