/* Units as files spell them. */
#pragma once

#include "record/channel.h"

/* Whether the word announces the unit of a whole table, as in "Unit: mV". */
gboolean iso_is_unit_key(const char *key);

/* The unit that a signal without its own takes from one given for the whole file, or NULL. A
 * voltage is not meant for the pulse and the breathing beside the ECG. */
const char *iso_common_unit_for(IsoSignalKind kind, const char *common);

/* Seconds in one `unit` ("ms", "sec", "µs"), or 0 if it is NULL or no unit of time. */
double iso_unit_to_seconds(const char *unit);

/* 1 / interval, without the rounding error that would make 360 Hz 359.99999999999994. */
double iso_rate_from_interval(double interval_s);
