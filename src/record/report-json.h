/* A report as review files and command output spell it. */
#pragma once

#include "base/text.h"
#include "record/report.h"

/* By IsoOrigin and by IsoReportStatus; NULL-ended. */
extern const char *const iso_origin_words[];
extern const char *const iso_status_words[];

/* The member "report"; `report` may be NULL. */
void iso_json_add_report(JsonBuilder *json, const IsoReport *report);
