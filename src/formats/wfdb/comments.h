/* Patient data in the comments of a WFDB header. */
#pragma once

#include "record/patient.h"

/* Sets the fields that the comments state. Returns the comments without those statements. */
GPtrArray *iso_wfdb_comments_read(const GPtrArray *comments, IsoPatient *patient);
