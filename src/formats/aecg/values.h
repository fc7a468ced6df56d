/* HL7's data types: points in time, quantities and codes. */
#pragma once

#include "formats/aecg/xml.h"
#include "record/patient.h"
#include "record/time.h"

typedef struct {
    gint64 local_us; /* from the start of 1970 on the local clock */
    gboolean has_date;
    gboolean has_time;
    gboolean has_zone;
    int zone_min;
} IsoStamp;

/* "20021122091000.122+0100", or any shorter form down to the day. Else it has no date. */
IsoStamp iso_stamp_parse(const char *text);
/* The start of the recording. */
IsoStamp iso_stamp_from_patient(const IsoPatient *patient);
/* `stamp` plus an offset in HL7's form; NULL without a date or outside the calendar. */
char *iso_stamp_format(IsoStamp stamp, IsoTime offset_us);
/* NULL without a date; the pattern is that of g_date_time_format(). */
char *iso_stamp_format_as(IsoStamp stamp, const char *pattern);
/* Through the zones if both have one. */
IsoTime iso_stamp_difference(IsoStamp later, IsoStamp earlier);

/* The `value` attribute, or NaN. */
double iso_aecg_number(const xmlNode *quantity);
/* In seconds; NaN if the unit is none of time. `assumed_unit` stands for a missing one. */
double iso_aecg_seconds(const xmlNode *quantity, const char *assumed_unit);
/* The code of an annotation, series or the like; "" if it has none. */
const char *iso_aecg_code(const xmlNode *node);
/* Codes are compared without regard to case, as writers differ in it. */
gboolean iso_aecg_has_code(const xmlNode *node, const char *code);
/* The first `name` with that code inside a `wrapper` child. */
xmlNode *iso_aecg_find_coded(const xmlNode *parent, const char *wrapper, const char *name,
                             const char *code);
