/* The standard's numbers for leads. */
#pragma once

#include "record/lead.h"

#define ISO_SCP_LEAD_UNSPECIFIED 0

/* NULL for a number that names no lead. */
const char *iso_scp_lead_name(guint id);
/* ISO_SCP_LEAD_UNSPECIFIED for a lead that has no number. */
guint8 iso_scp_lead_id(const char *name, IsoLead lead);
