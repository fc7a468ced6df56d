/* Dates and times of day between the spellings of files and the patient's canonical fields. */
#pragma once

#include "record/patient.h"
#include "record/time.h"

/* "YYYY-MM-DD", or NULL if there is no such day. */
char *iso_calendar_format_date(int year, int month, int day);
/* "HH:MM:SS" with the decimals that are needed, or NULL if it lies outside a day. */
char *iso_calendar_format_clock(IsoTime clock_us);

/* Day, month and four-digit year, or the reverse, with any of "/.-" between them. The month may
 * be an English abbreviation. Gives "YYYY-MM-DD" or NULL. */
char *iso_calendar_parse_date(const char *text);
/* "JAN" for 1. */
const char *iso_calendar_month_name(int month);

/* Moves the start of the recording, past midnight if need be. Without a time it stays. */
void iso_calendar_shift_start(IsoPatient *patient, IsoTime shift_us);
